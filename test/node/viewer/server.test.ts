import { request } from 'node:http'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { serveViewer, type ViewerOptions } from '../../../src/node/viewer/server.ts'
import { scratchFolder } from '../../support/cli.ts'
import { folderWith } from '../../support/viewer.ts'

async function serve(options: Partial<ViewerOptions> = {}) {
  const folder = folderWith({ 'index.html': '<title>page</title>', 'main.js': '1' })
  const { url, close } = await serveViewer({ launch: {}, files: new Set(), port: 0, folder, ...options })
  onTestFinished(close)
  /** The path is sent as it is written, where `fetch` would tidy it. */
  const statusOf = (path: string, more = {}) =>
    new Promise((resolve, reject) => {
      request(url, { path, ...more }, (response) => resolve(response.resume().statusCode))
        .on('error', reject)
        .end()
    })
  return { url, port: Number(new URL(url).port), statusOf }
}

describe('the viewer server', () => {
  it('serves the page on loopback, isolated from other origins', async () => {
    const { url } = await serve()
    const response = await fetch(url)
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
    expect(await response.text()).toBe('<title>page</title>')
    expect(response.headers.get('cross-origin-opener-policy')).toBe('same-origin')
    expect(response.headers.get('cross-origin-embedder-policy')).toBe('require-corp')
    expect((await fetch(`${url}main.js`)).headers.get('content-type')).toContain('text/javascript')
  })

  it('answers to its own names and to no other', async () => {
    const { port, statusOf } = await serve()
    const statusFor = (host: string) => statusOf('/', { headers: { host } })
    expect(await statusFor(`localhost:${port}`)).toBe(200)
    for (const host of [`other.test:${port}`, 'localhost.other.test', `127.0.0.1.other.test:${port}`]) {
      expect(await statusFor(host)).toBe(403)
    }
  })

  it('serves the files that it was given, and not their neighbours', async () => {
    const data = folderWith({ 'a plant.opf': 'plant', 'notes.txt': 'private' })
    const { url, statusOf } = await serve({ files: new Set([join(data, 'a plant.opf')]) })
    const address = (name: string) => `file?path=${encodeURIComponent(`${data}/${name}`)}`
    expect(await (await fetch(url + address('a plant.opf'))).text()).toBe('plant')
    const climb = `/../${data.split(/[\\/]/).at(-1)}/notes.txt`
    const refused = [
      `/${address('notes.txt')}`,
      `/${address('a plant.opf/../notes.txt')}`,
      '/file',
      '/scenario.json',
      '//',
      '/%',
    ]
    for (const path of [...refused, climb, climb.replace('..', '%2e%2e')]) expect(await statusOf(path)).toBe(404)
    expect(await statusOf('/', { method: 'POST' })).toBe(405)
  })

  it('says so when a named file has gone, and goes on', async () => {
    const path = join(scratchFolder(), 'gone.opf')
    const { url, statusOf } = await serve({ files: new Set([path]) })
    expect(await (await fetch(`${url}file?path=${encodeURIComponent(path)}`)).text()).toContain('gone.opf: cannot read')
    expect(await statusOf('/')).toBe(200)
  })

  it('refuses a port that was asked for and is in use', async () => {
    const { port } = await serve()
    await expect(serve({ port })).rejects.toThrow(`Port ${port} is in use. Choose another with --port`)
  })

  it('takes another port when the usual one is in use', async () => {
    const first = await serve({ port: undefined })
    const second = await serve({ port: undefined })
    expect(second.port).not.toBe(first.port)
    expect(await second.statusOf('/')).toBe(200)
  })

  it('says how to build a page that is missing', async () => {
    await expect(serve({ folder: scratchFolder() })).rejects.toThrow('npm run build')
  })
})
