import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { onTestFinished } from 'vitest'
import { findOnPath } from '../../src/node/find-program.ts'
import { scratchFolder } from './cli.ts'

/** `npm test` finds or installs the server, and leaves this empty if it could not. */
export const redisProgram = process.env.PHYTOMER_REDIS_SERVER ?? findOnPath(['redis-server']) ?? ''

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as { port: number }
  await once(server.close(), 'close')
  return port
}

/** A real Redis on loopback, which ends with the test. `settings` are arguments of redis-server. */
export async function startRedis(...settings: string[]) {
  const port = await freePort()
  const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--dir', scratchFolder(), '--save', '', ...settings]
  const launch = async () => {
    const child = spawn(redisProgram, args, { stdio: ['ignore', 'pipe', 'inherit'] })
    let log = ''
    await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', () => reject(new Error(log)))
      child.stdout.on('data', (text) => {
        log += text
        if (log.includes('Ready to accept')) resolve(undefined)
      })
    })
    return child
  }
  let server = await launch()
  const kill = async () => server.kill('SIGKILL') && (await once(server, 'exit'))
  onTestFinished(async () => void (await kill()))
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    kill,
    async startAgain() {
      server = await launch()
    },
  }
}
