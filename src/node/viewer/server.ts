import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { PhytomerError } from '../../error.ts'
import { readBytes } from '../load.ts'
import type { Launch } from './launch.ts'
import { transpileScenario } from './transpile-scenario.ts'

export interface ViewerOptions {
  readonly launch: Launch
  /** The absolute paths of the user's files that the page may read. */
  readonly files: ReadonlySet<string>
  /** 0 takes any that is free. Default: the usual one, or any other if that is in use. */
  readonly port?: number
  /** The built page. */
  readonly folder?: string
}

export interface ViewerServer {
  readonly url: string
  close(): void
}

type Reply = [status: number, body: Uint8Array | string, type?: string]

const LOOPBACK = '127.0.0.1'
const USUAL_PORT = 7498
/** Any port is accepted, since a tunnel may change it. The name is what tells a rebound foreign domain. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i
const BUILT_PAGE = fileURLToPath(new URL('../../viewer', import.meta.url))

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.json', 'application/json'],
  ['.svg', 'image/svg+xml'],
])
const BYTES = 'application/octet-stream'

const HEADERS = {
  // These two isolate the page, which shared memory requires.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // regl and the model loops generate code.
  'Content-Security-Policy': "script-src 'self' 'unsafe-eval'; object-src 'none'; base-uri 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

/** Serves the viewer on this machine's loopback address. */
export async function serveViewer(options: ViewerOptions): Promise<ViewerServer> {
  const pages = listPages(options.folder ?? BUILT_PAGE)
  const server = createServer(async (request, response) => {
    const [status, body, type = 'text/plain; charset=utf-8'] = await answer(request, pages, options).catch(
      (error: Error): Reply => [error instanceof PhytomerError ? 422 : 500, error.message],
    )
    response.writeHead(status, { ...HEADERS, 'Content-Type': type, 'Content-Length': Buffer.byteLength(body) })
    response.end(body)
  })
  await (options.port === undefined
    ? listen(server, USUAL_PORT).catch(() => listen(server, 0))
    : listen(server, options.port))
  const { address, port } = server.address() as AddressInfo
  return {
    url: `http://${address}:${port}/`,
    close: () => server.close().closeAllConnections(),
  }
}

/** The page's files by the path of their URL. Requests are looked up here, and never joined to a folder. */
function listPages(folder: string): Map<string, string> {
  const index = join(folder, 'index.html')
  if (!existsSync(index)) {
    throw new PhytomerError(
      'no-viewer',
      `${folder}: the viewer has not been built. Run npm run build, or reinstall phytomer.`,
    )
  }
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => extname(name) !== '')
  return new Map(names.map((name) => [`/${name.replaceAll('\\', '/')}`, join(folder, name)])).set('/', index)
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code ?? message})`
    throw new PhytomerError(
      'bad-port',
      `Port ${port} ${cause}. Choose another with --port, or leave it out to get a free one.`,
    )
  }
}

async function answer(request: IncomingMessage, pages: Map<string, string>, options: ViewerOptions): Promise<Reply> {
  if (!OWN_HOST.test(request.headers.host ?? '')) return [403, 'The viewer answers only to localhost and 127.0.0.1.']
  if (request.method !== 'GET' && request.method !== 'HEAD') return [405, 'The viewer only reads.']
  const { pathname, searchParams } = new URL(`http://${LOOPBACK}/${request.url?.slice(1)}`)
  const { launch, files } = options
  if (pathname === '/launch.json') return json(launch)
  if (pathname === '/scenario.json' && launch.source?.kind === 'module')
    return json(transpileScenario(launch.source.name))
  if (pathname === '/file') return readNamed(searchParams.get('path') ?? '', files)
  const page = pages.get(pathname)
  return page ? [200, await readBytes(page), TYPES.get(extname(page)) ?? BYTES] : [404, 'The viewer has no such page.']
}

function json(value: unknown): Reply {
  return [200, JSON.stringify(value), TYPES.get('.json')]
}

async function readNamed(path: string, files: ReadonlySet<string>): Promise<Reply> {
  if (files.has(resolve(path))) return [200, await readBytes(path), BYTES]
  const cure = 'Start phytomer view again, with the settings that read it.'
  return [404, `${path}: not served, since it was not read when the viewer started. ${cure}`]
}
