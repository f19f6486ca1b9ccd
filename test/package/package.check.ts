import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, createLogger, preview } from 'vite'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { decodePng, describeInBrowser, isGreen, openPage, screenshot } from '../support/browser.ts'
import { addPackages, attempt, copyRepository, env, manifest, root, run, startProject } from './installs.ts'

const scratch = mkdtempSync(join(tmpdir(), 'phytomer-package-'))
const [clone, project, fromGit] = ['clone', 'tarball', 'git'].map((name) => join(scratch, name))
const tarball = join(scratch, `phytomer-${manifest.version}.tgz`)
const COMMAND = 'node_modules/.bin/phytomer'
const SPRIG = 'test/io/formats/samples/sprig.opf'
const sprigNodes = readFileSync(join(root, SPRIG), 'utf8').match(/<(topology|decomp|follow|branch) /g).length
let firstOutput: string

beforeAll(() => {
  copyRepository(clone)
  firstOutput = run(clone, 'npm', 'start', '--silent', '--', 'info', SPRIG, '--json')
  run(clone, 'npm', 'pack', '--pack-destination', scratch)
  startProject(project, tarball)
  startProject(fromGit, `git+${pathToFileURL(clone)}`)
})
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

function digestsOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort()
  return paths.map((path) => [path.slice(folder.length), createHash('sha1').update(readFileSync(path)).digest('hex')])
}

/** Bundles the project with Vite's defaults, and gives the modules that left code in it, and Vite's warnings. */
async function bundle(options) {
  const warnings: string[] = []
  const warn = (message: string) => void warnings.push(message)
  const customLogger = { ...createLogger('warn'), warn, warnOnce: warn }
  const results = await build({ root: project, configFile: false, customLogger, logLevel: 'warn', build: options })
  const chunks = [results].flat().flatMap(({ output }) => output.filter((part) => part.type === 'chunk'))
  const used = chunks.flatMap((chunk) => Object.entries(chunk.modules).filter(([, part]) => part.renderedLength > 0))
  return { modules: used.map(([path]) => path), warnings: warnings.filter((text) => !/TIMINGS|larger than/.test(text)) }
}

function compile(include: string[], options: object) {
  const strict = { strict: true, skipLibCheck: false, target: 'ES2023', module: 'NodeNext', moduleDetection: 'force' }
  const output = { declaration: true, emitDeclarationOnly: true, outDir: 'types', allowImportingTsExtensions: true }
  const compilerOptions = { ...strict, ...output, ...options }
  writeFileSync(join(project, 'tsconfig.check.json'), JSON.stringify({ compilerOptions, include }))
  return run(project, join(root, 'node_modules/.bin/tsc'), '-p', 'tsconfig.check.json')
}

describe('the package', () => {
  it('sets a fresh clone up with nothing on standard output', () => {
    expect(JSON.parse(firstOutput).nodes).toBe(sprigNodes)
  })

  it('passes publint', () => {
    expect(run(scratch, join(root, 'node_modules/.bin/publint'), tarball, '--strict')).toContain('All good')
  })

  it('installs the same files from a tarball and from a git URL', () => {
    expect(digestsOf(join(fromGit, 'node_modules/phytomer'))).toEqual(digestsOf(join(project, 'node_modules/phytomer')))
  })
})

describe.each([
  ['a tarball', project],
  ['a git URL', fromGit],
])('the command, from %s and with no optional peer', (_, folder) => {
  it('describes a file', () => {
    expect(JSON.parse(run(folder, COMMAND, 'info', 'sprig.opf', '--json')).nodes).toBe(sprigNodes)
  })

  it('runs a TypeScript scenario, to the same table on one thread and on two', () => {
    const [one, two] = ['1', '2'].map((threads) => {
      run(folder, COMMAND, 'run', 'scenario.ts', '--steps', '30', '--threads', threads, '--out', threads)
      return readFileSync(join(folder, threads, 'Plant.csv'), 'utf8')
    })
    const rows = one.trim().split('\n')
    expect(rows).toHaveLength(1 + 4 * 30)
    expect(rows.at(-1).split(',')[rows[0].split(',').indexOf('score')]).toBe('60')
    expect(two).toBe(one)
  })

  it('sweeps a scenario in workers', () => {
    run(folder, COMMAND, 'sweep', 'scenario.ts', '--grid', 'plants=1,2', '--steps', '3', '--jobs', '2', '--out', 'all')
    expect(readFileSync(join(folder, 'all/sweep.csv'), 'utf8').trim().split('\n')).toHaveLength(1 + (1 + 2) * 3)
  })

  it('says what to install for a picture', () => {
    const { status, stderr } = attempt(folder, COMMAND, 'render', 'sprig.opf', '-o', 'sprig.png')
    expect(status).toBe(1)
    expect(stderr.trim()).toMatch(/^.*npm install playwright-core$/)
  })
})

describe('a project with no other package', () => {
  it('has the types of the core, with neither those of a browser nor those of Node', () => {
    expect(compile(['game.ts', 'scenario.ts'], { lib: ['ES2023'], types: [] })).toBe('')
  })

  it('ships no parser and no renderer in a game that imports only the core', async () => {
    const { modules, warnings } = await bundle({ write: false, lib: { entry: 'game.ts', formats: ['es'] } })
    const packages = modules.flatMap((path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? [])
    expect([...new Set(packages)].sort()).toEqual(['bitecs', 'gl-matrix', 'phytomer'])
    expect(modules.filter((path) => /phytomer\/dist\/(io|library|render|three|node|cli)\//.test(path))).toEqual([])
    expect(warnings).toEqual([])
  })
})

describeInBrowser('a project with the optional peers', () => {
  beforeAll(() => addPackages(project, 'playwright-core', 'three', '@types/three', '@types/node'))

  it.each(Object.keys(manifest.exports).filter((path) => !path.endsWith('.json')))('imports "%s" in Node', (path) => {
    const code = `console.log(Object.keys(await import('phytomer${path.slice(1)}')).length)`
    expect(Number(run(project, process.execPath, '--input-type=module', '--eval', code))).toBeGreaterThan(0)
  })

  it('has the types of a script for Node, without those of a browser', () => {
    expect(compile(['script.ts'], { lib: ['ES2023'], types: ['node'] })).toBe('')
  })

  it('compiles the examples and the samples of the manual, so none of them uses an internal', () => {
    cpSync(join(root, 'examples'), join(project, 'examples'), { recursive: true })
    rmSync(join(project, 'examples/web/vite.config.ts'))
    mkdirSync(join(project, 'samples'))
    for (const page of readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'))) {
      for (const { index, 1: code } of readFileSync(join(root, 'docs', page), 'utf8').matchAll(
        /^```ts\n(.*?)^```/gms,
      )) {
        writeFileSync(join(project, `samples/${page}-${index}.ts`), code)
      }
    }
    const bundler = { module: 'Preserve', lib: ['ES2023', 'DOM', 'DOM.Iterable'], types: ['node'] }
    expect(compile(['*.ts', 'examples', 'samples'], bundler)).toBe('')
  })

  it('bundles a script for Node', async () => {
    await bundle({ ssr: 'script.ts', outDir: 'server' })
    expect(Number(run(project, process.execPath, 'server/script.js'))).toBe(sprigNodes)
  })

  it('bundles a page and its workers, which grow a stand on two threads, export it and draw it', async () => {
    expect((await bundle({ outDir: 'site' })).warnings).toEqual([])
    const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' }
    const serving = { host: '127.0.0.1', port: 0, headers }
    const server = await preview({ root: project, configFile: false, build: { outDir: 'site' }, preview: serving })
    onTestFinished(() => server.close())
    const { page, errors } = await openPage(server.resolvedUrls.local[0])
    await expect.poll(() => page.textContent('output'), { timeout: 120_000 }).toBe('glTF true')
    expect((await screenshot(page.locator('canvas'))).share(isGreen)).toBeGreaterThan(0.005)
    expect(errors).toEqual([])
  })

  it('renders a picture', () => {
    run(project, COMMAND, 'render', 'scenario.ts', '--steps', '60', '--size', '200x150', '-o', 'stand.png')
    expect(decodePng(readFileSync(join(project, 'stand.png'))).share(isGreen)).toBeGreaterThan(0.01)
  })

  it('serves a viewer in which the scenario grows', async () => {
    const server = spawn(COMMAND, ['view', 'scenario.ts', '--no-open'], { cwd: project, env })
    onTestFinished(() => void server.kill())
    const [address] = await once(server.stdout, 'data')
    const { page, errors } = await openPage(String(address).trim())
    await expect.poll(async () => Number(await page.textContent('#step')), { timeout: 120_000 }).toBeGreaterThan(20)
    expect(Number(await page.textContent('#leaf-area b'))).toBeGreaterThan(0)
    expect(errors).toEqual([])
  })
})
