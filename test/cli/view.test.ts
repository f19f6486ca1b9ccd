import { once } from 'node:events'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { phytomer } from '../support/cli.ts'
import { describeWithRealFiles, realFile } from '../support/real-files.ts'
import { folderWith, startView } from '../support/viewer.ts'

describe('phytomer view', () => {
  it('prints its address, goes on without a browser, and stops cleanly', async () => {
    const env = { BROWSER: join(folderWith({}), 'no-such-browser') }
    const { url, child, stderr } = await startView([], { env, flags: ['--port', '0'] })
    await expect.poll(stderr, { timeout: 30_000 }).toContain('No browser could be opened')
    expect(await (await fetch(url)).text()).toContain('<title>Phytomer</title>')
    child.kill('SIGINT')
    expect(await once(child, 'exit')).toEqual([0, null])
  })

  it('refuses a broken file with one message, before it serves anything', () => {
    const path = join(folderWith({ 'cut.opf': '<opf version="2.0"><meshBDD>' }), 'cut.opf')
    const { status, stdout, stderr } = phytomer('view', path, '--no-open', '--port', '0')
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' })
    expect(stderr).toMatch(/^[^\n]*cut\.opf[^\n]*\n$/)
  })

  it('takes an impossible port and an unknown parameter as bad usage', () => {
    expect(phytomer('view', '--port', '70000').status).toBe(2)
    expect(phytomer('view', 'maize', '--set', 'wings=2', '--no-open', '--port', '0').status).toBe(2)
  })
})

describeWithRealFiles('phytomer view on a scene', () => {
  it('serves the objects that it cites, and no other file of their folder', async () => {
    const { url } = await startView([realFile('ops/scene.ops')])
    const statusOf = async (name: string) =>
      (await fetch(`${url}file?path=${encodeURIComponent(realFile(`ops/${name}`))}`, { method: 'HEAD' })).status
    expect(await Promise.all(['scene.ops', 'coffee.opf', 'scene_mix.ops'].map(statusOf))).toEqual([200, 200, 404])
  })
})
