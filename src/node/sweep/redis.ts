import type { Redis } from 'ioredis'
import { PhytomerError } from '../../error.ts'

/** A connection to a Redis server, with the package that keeps queues on it. */
export interface Server {
  /** Host and port, with no password: for messages. */
  readonly address: string
  readonly client: Redis
  readonly bullmq: typeof import('bullmq')
}

export const PREFIX = 'phytomer'
/** A hash from the identity of each scenario that has been swept to its name. */
export const SCENARIOS_KEY = `${PREFIX}:scenarios`
/** Seconds that Redis keeps what no sweep has come back for. */
export const KEPT_FOR = 7 * 86_400

/** Milliseconds. */
const FIRST_ANSWER = 8000
const BETWEEN_TRIES = 500

export function weatherKey(digest: string): string {
  return `${PREFIX}:weather:${digest}`
}

/** A URL may hold a password, so no message repeats it. */
export function parseRedisUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url?.hostname && /^rediss?:$/.test(url.protocol) && /^(\/\d*)?$/.test(url.pathname + url.search + url.hash)) {
    if (isEscaped(url.username) && isEscaped(url.password)) return url
  }
  throw new PhytomerError(
    'bad-usage',
    '--redis takes redis://[user:password@]host[:port][/database], or rediss:// for TLS. Percent-encode signs in a password.',
  )
}

function isEscaped(text: string): boolean {
  try {
    decodeURIComponent(text)
    return true
  } catch {
    return false
  }
}

async function loadPeers(): Promise<[Server['bullmq'], { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')])
  } catch (cause) {
    const message = '--redis needs the packages bullmq and ioredis. Install them with: npm install bullmq ioredis'
    throw new PhytomerError('missing-peer', message, { cause })
  }
}

/** Connects, or says why it cannot. A connection that is lost later is tried again for ever, and `tell` hears of it. */
export async function connect(url: URL, tell: (news: string) => void): Promise<Server> {
  const [bullmq, { Redis }] = await loadPeers()
  const port = Number(url.port || 6379)
  const host = url.hostname.replace(/^\[|\]$/g, '')
  const address = `${url.hostname}:${port}`
  const client = new Redis({
    host,
    port,
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.PHYTOMER_REDIS_PASSWORD || undefined,
    db: Number(url.pathname.slice(1)),
    tls: url.protocol === 'rediss:' ? {} : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => BETWEEN_TRIES,
  })
  try {
    const isReady = new Promise((resolve, reject) => client.once('ready', resolve).on('error', reject))
    await within(
      FIRST_ANSWER,
      isReady.then(() => client.ping()),
    )
  } catch (error) {
    client.disconnect()
    throw redisError(address, error, 'Check the address and the password, and that the server is running.')
  }
  let isLost = false
  client.on('reconnecting', () => {
    if (!isLost) tell(`Lost Redis at ${address}. Trying again…`)
    isLost = true
  })
  client.on('ready', () => {
    tell(`Redis at ${address} is back.`)
    isLost = false
  })
  return { address, client, bullmq }
}

/** The client's own errors carry the command that failed, which may hold the password, so none is kept as a cause. */
export function redisError(address: string, error: unknown, advice: string): PhytomerError {
  const { message, code } = error as NodeJS.ErrnoException
  // A server that does not know a command repeats its arguments.
  const cause = (message || String(code)).replace(/, with args beginning.*|\.$/s, '')
  return new PhytomerError('no-redis', `Redis at ${address}: ${cause}. ${advice}`)
}

/** Fails if there is no answer in some milliseconds. The wait does not keep the process alive; the connection does. */
export async function within<Value>(limit: number, answer: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${limit / 1000} s`)), limit).unref()
  })
  try {
    return await Promise.race([answer, late])
  } finally {
    clearTimeout(timer)
  }
}
