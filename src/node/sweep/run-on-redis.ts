import { once } from 'node:events'
import { basename } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Queue } from 'bullmq'
import { PhytomerError } from '../../error.ts'
import { changedScenario, identify } from '../identity.ts'
import { describeRun, type Job, type PlannedRun } from './plan.ts'
import { connect, KEPT_FOR, PREFIX, redisError, SCENARIOS_KEY, type Server, weatherKey, within } from './redis.ts'
import type { Work } from './run-locally.ts'

/** Milliseconds. */
const BETWEEN_LOOKS = 200
const LONGEST_SILENCE = 120_000
const LONELY_AFTER = 5000
const TIME_TO_WITHDRAW = 3000
const JOBS_A_CALL = 500

/**
 * Has workers do the runs. The folder, not Redis, is the record of what is done: a job's id is its run's key, a job
 * is removed only once its result is on disk, and one that Redis has lost is queued again.
 */
class Dispatcher {
  private readonly work: Work
  private readonly server: Server
  private readonly queue: Queue<Job, string>
  private readonly pending: Map<string, PlannedRun>
  private readonly tell: (news: string) => void

  constructor(work: Work, server: Server, tell: (news: string) => void) {
    this.work = work
    this.server = server
    this.tell = tell
    this.pending = new Map(work.runs.map((run) => [run.key, run]))
    this.queue = new server.bullmq.Queue(work.sweep.identity, { connection: server.client, prefix: PREFIX })
    // Whatever matters also fails a call.
    this.queue.on('error', () => {})
  }

  async dispatch(): Promise<void> {
    // What failed before this start gets another try.
    for (const { key } of await this.runsThatAre('failed')) await this.ask(this.queue.remove(key))
    await this.offer()
    let lonelyAt = performance.now() + LONELY_AFTER
    let hasAsked = false
    while (!this.work.signal.aborted) {
      const { waiting, active } = await this.ask(this.queue.getJobCounts('waiting', 'active'))
      const before = this.pending.size
      await this.collect()
      if (this.pending.size === 0) return
      if (waiting + active === 0) await this.offer()
      if (this.pending.size < before || (active > 0 && (await this.hasLiveWorker()))) {
        lonelyAt = performance.now() + LONELY_AFTER
        hasAsked = false
      } else if (performance.now() > lonelyAt) {
        await this.checkScenario()
        if (!hasAsked) this.askForWorker()
        lonelyAt = performance.now() + LONELY_AFTER
        hasAsked = true
      }
      await sleep(BETWEEN_LOOKS)
    }
  }

  /** Takes back the runs that no worker has begun. */
  async withdraw(): Promise<void> {
    await Promise.all((await this.runsThatAre('waiting')).map(({ key }) => this.queue.remove(key)))
  }

  /** The job of a dead worker stays active until another worker comes, but its lock runs out. */
  private async hasLiveWorker(): Promise<boolean> {
    const locks = (await this.ask(this.queue.getRanges(['active'], 0, -1))).map((id) => `${this.queue.toKey(id)}:lock`)
    return locks.length > 0 && (await this.ask(this.server.client.exists(locks))) > 0
  }

  /** After an edit, a worker started from these files would refuse the runs. */
  private async checkScenario(): Promise<void> {
    const { source, identity } = this.work.sweep
    if (identify(source) === identity) return
    await this.ask(this.withdraw())
    throw changedScenario(source)
  }

  private askForWorker(): void {
    const { source, identity } = this.work.sweep
    this.tell(`No worker has this scenario (${identity}). Start one with: phytomer worker ${source} --redis URL`)
  }

  /** Redis ignores a job whose id it has. */
  private async offer(): Promise<void> {
    const { client } = this.server
    const { identity, source, weather, runs } = this.work.sweep
    await this.ask(client.hset(SCENARIOS_KEY, identity, basename(source)))
    if (weather)
      await this.ask(client.set(weatherKey(runs[0].job.weather as string), Buffer.from(weather), 'EX', KEPT_FOR))
    const expiry = { removeOnComplete: { age: KEPT_FOR }, removeOnFail: { age: KEPT_FOR } }
    const jobs = Array.from(this.pending, ([jobId, run]) => ({
      name: describeRun(run),
      data: run.job,
      opts: { jobId, ...expiry },
    }))
    for (let at = 0; at < jobs.length && !this.work.signal.aborted; at += JOBS_A_CALL) {
      await this.ask(this.queue.addBulk(jobs.slice(at, at + JOBS_A_CALL)))
    }
  }

  private async collect(): Promise<void> {
    for (const run of await this.runsThatAre('completed', 'failed')) {
      const job = await this.ask(this.queue.getJob(run.key))
      if (!job?.finishedOn || this.work.signal.aborted) continue
      const { returnvalue, failedReason = 'No reason was given.' } = job
      this.work.finish(run, returnvalue ? { result: Buffer.from(returnvalue, 'base64') } : { failure: failedReason })
      this.pending.delete(run.key)
      await this.ask(this.queue.remove(run.key))
    }
  }

  private async runsThatAre(...states: ('waiting' | 'completed' | 'failed')[]): Promise<PlannedRun[]> {
    const keys = await this.ask(this.queue.getRanges(states, 0, -1))
    return keys.flatMap((key) => this.pending.get(key) ?? [])
  }

  private async ask<Value>(answer: Promise<Value>): Promise<Value> {
    try {
      return await within(LONGEST_SILENCE, answer)
    } catch (error) {
      if (error instanceof PhytomerError) throw error
      throw redisError(this.server.address, error, 'The finished runs are kept: the same command goes on from them.')
    }
  }
}

/** Queues the runs and gathers their results, until all are done or the signal says stop. */
export async function runOnRedis(work: Work, url: URL, tell: (news: string) => void): Promise<void> {
  const stopped = once(work.signal, 'abort')
  const server = await connect(url, tell)
  try {
    const dispatcher = new Dispatcher(work, server, tell)
    await Promise.race([dispatcher.dispatch(), stopped])
    // Jobs left behind do no harm: their results wait for the next start.
    if (work.signal.aborted) await within(TIME_TO_WITHDRAW, dispatcher.withdraw()).catch(() => {})
  } finally {
    server.client.disconnect()
  }
}
