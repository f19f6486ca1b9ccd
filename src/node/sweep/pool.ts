import { type ChildProcess, fork } from 'node:child_process'
import { extname } from 'node:path'
import { changedScenario, listModules } from '../identity.ts'
import type { Job, Outcome } from './plan.ts'

export interface Order {
  source: string
  job: Job
  weather: Uint8Array | undefined
}

/** `changed` if the scenario's files are no longer those that the job was made for. */
export type Reply = Outcome | 'changed'

const RUNNER = new URL(`runner${extname(import.meta.url)}`, import.meta.url)
const STDERR = 2

/** Does runs in other processes, one for each run under way, so that one which crashes takes no other with it. */
export class Pool {
  private readonly idle = new Set<ChildProcess>()
  private readonly all = new Set<ChildProcess>()
  private isClosed = false
  /** Node loads a JavaScript module once for each process, so a second run would see the variables of the first. */
  private readonly reusesProcesses: boolean

  constructor(source: string) {
    this.reusesProcesses = !listModules(source).some((path) => /\.[cm]?js$/i.test(path))
  }

  /** A run whose process dies gets a second one, as the cause may lie outside it. */
  async run(order: Order): Promise<Outcome> {
    let reply = await this.send(order)
    if (typeof reply === 'object' && 'death' in reply) reply = await this.send(order)
    if (reply === 'changed') throw changedScenario(order.source)
    if (!('death' in reply)) return reply
    const cause = reply.death.startsWith('code')
      ? 'The scenario called process.exit, or left an error uncaught.'
      : 'It may have run out of memory.'
    return { failure: `Its process ended twice, with ${reply.death}. ${cause}` }
  }

  /** Ends every process. The runs under way never answer. */
  close(): void {
    this.isClosed = true
    for (const child of this.all) child.kill('SIGKILL')
  }

  private send(order: Order): Promise<Reply | { death: string }> {
    return new Promise((resolve) => {
      if (this.isClosed) return
      const [child = this.start()] = this.idle
      this.idle.delete(child)
      const settle = (reply: Reply | { death: string }): void => {
        child.off('message', onReply).off('exit', onExit).off('error', onError)
        if (!this.isClosed) resolve(reply)
      }
      const onReply = (reply: Reply): void => {
        if (this.reusesProcesses) this.idle.add(child)
        else child.kill('SIGKILL')
        settle(reply)
      }
      const onExit = (code: number | null, signal: string | null): void => settle({ death: signal ?? `code ${code}` })
      const onError = ({ message }: Error): void => settle({ death: message })
      child.on('message', onReply).on('exit', onExit).on('error', onError)
      child.send?.(order)
    })
  }

  private start(): ChildProcess {
    const child = fork(RUNNER, { serialization: 'advanced', stdio: ['ignore', STDERR, STDERR, 'ipc'] })
    const forget = (): void => {
      this.idle.delete(child)
      this.all.delete(child)
    }
    this.all.add(child)
    return child.on('exit', forget).on('error', forget)
  }
}
