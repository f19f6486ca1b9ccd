import { once } from 'node:events'
import { identify } from '../identity.ts'
import type { Job } from './plan.ts'
import { Pool } from './pool.ts'
import { connect, PREFIX, SCENARIOS_KEY, type Server, weatherKey } from './redis.ts'

export interface ServeOptions {
  url: URL
  /** Runs at a time. */
  jobs: number
  signal: AbortSignal
  tell(news: string): void
}

/** Milliseconds. The run of a worker that has been silent for `LOCK` goes to another, at the next check. */
const LOCK = 10_000
const BETWEEN_CHECKS = 2000
/** A run that has lost this many workers is taken to be the cause, and fails. */
const MOST_LOST_WORKERS = 10

/** Does the runs that sweeps of this scenario queue, until the signal says stop. */
export async function serveRuns(source: string, { url, jobs, signal, tell }: ServeOptions): Promise<void> {
  const stopped = once(signal, 'abort')
  const identity = identify(source)
  const pool = new Pool(source)
  const server = await connect(url, tell)
  const { client, bullmq, address } = server
  let giveUp: (error: unknown) => void
  const broken = new Promise<never>((_, reject) => {
    giveUp = reject
  })

  const doRun = async ({ data: job, name }: { data: Job; name: string }): Promise<string> => {
    if (job?.scenario !== identity) throw new Error(`Refused: the job is for a different scenario than ${source}.`)
    const weather = job.weather === undefined ? undefined : await client.getBuffer(weatherKey(job.weather))
    if (weather === null) throw new Error('Redis no longer holds the weather of the sweep. Start the sweep again.')
    // A fault of this worker must not fail the run, which goes to another when the lock ends.
    const outcome = await pool.run({ source, job, weather }).catch((error) => new Promise<never>(() => giveUp(error)))
    tell('result' in outcome ? `Finished ${name}.` : `Failed: ${name}: ${outcome.failure}`)
    if ('failure' in outcome) throw new Error(outcome.failure)
    return Buffer.from(outcome.result).toString('base64')
  }

  const worker = new bullmq.Worker<Job, string>(identity, doRun, {
    connection: client,
    prefix: PREFIX,
    concurrency: jobs,
    lockDuration: LOCK,
    stalledInterval: BETWEEN_CHECKS,
    maxStalledCount: MOST_LOST_WORKERS,
    runRetryDelay: BETWEEN_CHECKS,
  })
  const tellOnce = onceEach(tell)
  // Failures of the network have a code, and `connect` tells of them.
  worker.on('error', (error) => 'code' in error || tellOnce(`Redis at ${address}: ${error.message}`))
  tell(`Waiting for runs of ${source} (${identity}) from Redis at ${address}.`)
  const look = (): Promise<void> => tellOfOthers(server, identity, tellOnce).catch(() => {})
  const lookout = setInterval(look, BETWEEN_CHECKS)
  look()
  try {
    await Promise.race([stopped, broken])
  } finally {
    clearInterval(lookout)
    pool.close()
    worker.close(true).catch(() => {})
    client.disconnect()
  }
}

/** Each scenario has a queue of its own, so the runs that a worker refuses stay for one that can do them. */
async function tellOfOthers({ client }: Server, identity: string, tell: (news: string) => void): Promise<void> {
  if (client.status !== 'ready') return
  for (const [other, name] of Object.entries(await client.hgetall(SCENARIOS_KEY))) {
    if (other === identity || (await client.llen(`${PREFIX}:${other}:wait`)) === 0) continue
    tell(
      `Refusing the runs of ${name} (${other}): it is a different scenario. ` +
        'To take them, start a worker with the same files and version of Phytomer as that sweep.',
    )
  }
}

function onceEach(tell: (news: string) => void): (news: string) => void {
  const told = new Set<string>()
  return (news) => {
    if (!told.has(news)) tell(news)
    told.add(news)
  }
}
