import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createLab, until, WEATHER } from '../../support/lab.ts'
import { freePort, redisProgram, startRedis } from '../../support/redis.ts'

const SWEEP = 'sweep scenario.ts --grid rate=1,2,3,4,-1 --set soil=true --weather weather.csv --out a'
let local: Promise<string> | undefined

function labWithWeather() {
  const lab = createLab()
  lab.write('weather.csv', WEATHER)
  return lab
}

async function expectLocalTable(lab: ReturnType<typeof createLab>, ended: Promise<{ status: number }>) {
  expect((await ended).status).toBe(1)
  const other = labWithWeather()
  local ??= other.run(`${SWEEP} --jobs 1`).then(() => other.read('a/sweep.csv'))
  expect(lab.read('a/sweep.csv').trim().split('\n')).toHaveLength(1 + 4 * 2 * 2)
  expect(lab.read('a/sweep.csv')).toBe(await local)
  expect(lab.read('a/failures.csv')).toMatch(/^run,rate,seed,error\n5,-1,1,.*no such rate\n$/)
}

/** A sweep whose only worker is in the middle of the third run. */
async function startAndHold(url: string) {
  const lab = labWithWeather()
  lab.write('gate')
  const startWorker = () => lab.start(`worker scenario.ts --redis ${url} --jobs 1`)
  const sweep = lab.start(`${SWEEP} --redis ${url}`)
  const worker = startWorker()
  await until(() => lab.started().includes(3))
  return { lab, sweep, worker, startWorker, release: () => rmSync(lab.path('gate')) }
}

describe.skipIf(!redisProgram)('a sweep on Redis', () => {
  it('ends with the table of a local sweep when a worker is killed in mid-run', async () => {
    const { lab, sweep, worker, startWorker, release } = await startAndHold((await startRedis()).url)
    worker.child.kill('SIGKILL')
    await worker.ended
    release()
    const second = startWorker()
    await expectLocalTable(lab, sweep.ended)
    expect(lab.started().sort()).toEqual([-1, 1, 2, 3, 3, 4])
    second.child.kill('SIGINT')
    expect((await second.ended).status).toBe(0)
  })

  it.each([
    ['with persistence', ['--appendonly', 'yes', '--appendfsync', 'always']],
    ['having lost everything', []],
  ])('ends with that table when Redis restarts %s', async (_, settings) => {
    const redis = await startRedis(...settings)
    const { lab, sweep, worker, release } = await startAndHold(redis.url)
    await redis.kill()
    release()
    await until(() => sweep.said.stderr.includes('Lost Redis') && worker.said.stderr.split('Finished').length > 3)
    await redis.startAgain()
    await expectLocalTable(lab, sweep.ended)
  })

  it('gathers what the workers did while the sweep itself was down', async () => {
    const { url } = await startRedis()
    const { lab, sweep, worker, release } = await startAndHold(url)
    sweep.child.kill('SIGKILL')
    release()
    await until(() => worker.said.stderr.includes('Failed: run 5 (rate=-1, seed 1)'))
    await expectLocalTable(lab, lab.run(`${SWEEP} --redis ${url}`))
    expect(lab.started().filter((rate) => rate > 0)).toEqual([1, 2, 3, 4])
  })

  it('is refused by a worker with a different scenario, and waits for one with a copy of its own', async () => {
    const { url } = await startRedis()
    const [lab, stranger, copy] = [labWithWeather(), createLab(), createLab()]
    stranger.write('start.ts', 'export const START = 200')
    const sweep = lab.start(`${SWEEP} --redis ${url}`)
    const refuser = stranger.start(`worker scenario.ts --redis ${url}`)
    await until(() => /Refusing the runs of scenario.ts .* different scenario/.test(refuser.said.stderr))
    await until(() => sweep.said.stderr.includes('No worker has this scenario'))
    copy.start(`worker scenario.ts --redis ${url} --jobs 1`)
    await expectLocalTable(lab, sweep.ended)
    expect(stranger.started()).toEqual([])
  })

  it('says when its only worker has died, and stops if its files are then edited', async () => {
    const { lab, sweep, worker } = await startAndHold((await startRedis()).url)
    const saidBefore = sweep.said.stderr.length
    worker.child.kill('SIGKILL')
    await until(() => sweep.said.stderr.includes('No worker has this scenario', saidBefore))
    lab.write('start.ts', 'export const START = 200')
    expect(await sweep.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('scenario.ts has changed') })
  })

  it('ends at Ctrl-C even while Redis is away', async () => {
    const redis = await startRedis()
    const { sweep, worker } = await startAndHold(redis.url)
    await redis.kill()
    await until(() => [sweep, worker].every(({ said }) => said.stderr.includes('Lost Redis')))
    for (const { child } of [sweep, worker]) child.kill('SIGINT')
    await vi.waitUntil(() => sweep.child.exitCode !== null && worker.child.exitCode !== null, { timeout: 60_000 })
    expect([sweep.child.exitCode, worker.child.exitCode]).toEqual([130, 0])
  })

  it('takes a password, and never repeats a wrong one', async () => {
    const { port } = await startRedis('--requirepass', 'p@ss')
    const lab = createLab()
    const wrong = await lab.run(`worker maize --redis redis://:hunter2@127.0.0.1:${port}`)
    expect(wrong).toMatchObject({ status: 1, stderr: expect.stringMatching(/^Redis at 127.0.0.1:\d+: WRONGPASS/) })
    expect(wrong.stderr).not.toContain('hunter2')
    const { said } = lab.start(`worker maize --redis redis://:p%40ss@127.0.0.1:${port}`)
    await until(() => said.stderr.includes('Waiting for runs'))
    expect(said.stderr).not.toMatch(/p(@|%40)ss/)
  })
})

describe('a Redis that cannot be reached', () => {
  const expectRefusal = async (url: string, status: number, message: string) => {
    const ended = await createLab().run(`sweep maize --out a --redis ${url}`)
    expect(ended).toMatchObject({ status, stderr: expect.stringContaining(message) })
    expect(ended.stderr).not.toMatch(/hunter2|\n\s+at /)
  }

  it('is an error if nothing listens', async () => {
    await expectRefusal(`redis://me:hunter2@127.0.0.1:${await freePort()}`, 1, 'ECONNREFUSED')
  })

  it('is an error if the server never answers', async () => {
    const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    await expectRefusal(`redis://:hunter2@127.0.0.1:${(server.address() as { port: number }).port}`, 1, 'no answer')
  })

  it('is bad usage if the URL is malformed', async () => {
    await expectRefusal(`redis://:hunter2/x@127.0.0.1:${await freePort()}`, 2, '--redis takes redis://')
    await expectRefusal(`redis://:hunter2%ff@127.0.0.1:${await freePort()}`, 2, '--redis takes redis://')
  })
})
