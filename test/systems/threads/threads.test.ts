import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createWorld, startScenario, webThreads } from '../../../src/index.ts'
import { maize } from '../../../src/library/index.ts'
import { nodeThreads } from '../../../src/node/index.ts'
import { cliPath, phytomer, scratchFolder } from '../../support/cli.ts'

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))
const [MEADOW, HOURS] = [beside('meadow.ts'), beside('hours.ts')]

/** With `delegates`, the helpers do all that they can, however little it is. */
function probe(source: string, threads: number, options = {}) {
  const order = JSON.stringify({ dist: dirname(dirname(cliPath)), source, threads, delegates: true, ...options })
  return JSON.parse(
    spawnSync(process.execPath, [beside('probe.mjs'), order], { encoding: 'utf8', timeout: 100_000 }).stdout,
  )
}

describe('any number of threads', () => {
  it('gives maize the same variables, poses, curves and instances, bit for bit', () => {
    const options = { parameters: { plants: 60 }, steps: 130 }
    const { digest } = probe('maize', 1, options)
    const delegated = probe('maize', 3, options)
    expect(digest).toHaveLength(64)
    expect(delegated).toMatchObject({ digest, warnings: [] })
    expect(delegated.shared).toEqual(
      expect.arrayContaining(['models', 'sweeping', 'posing', 'light sample', 'light sweep', 'instances']),
    )
    expect(probe('maize', 2, { ...options, delegates: false, stopAt: 100 }).digest).toBe(digest)
  })

  it('gives the same in a stand large enough for all plants’ lists to be summed at once', () => {
    const options = { parameters: { plants: 300 }, steps: 60 }
    const { digest } = probe('maize', 1, options)
    expect(digest).toHaveLength(64)
    expect(probe('maize', 2, options).digest).toBe(digest)
  })

  it('gives the same with random numbers, births, deaths, lags and a shared soil, and names a serial model', () => {
    const { digest } = probe(MEADOW, 1)
    expect(digest).toHaveLength(64)
    expect(probe(MEADOW, 4)).toEqual({
      digest,
      shared: expect.arrayContaining(['models', 'posing']),
      warnings: [
        expect.stringMatching(/^Some models run on one thread: Plant.*queue is not declared nodeIndependent\.$/),
      ],
    })
  })

  it('resumes the checkpoint of any other number', () => {
    const path = (name: string) => join(folder, name)
    const folder = scratchFolder()
    const run = (...args: string[]) => expect(phytomer('run', MEADOW, ...args)).toMatchObject({ status: 0 })
    run('--out', path('whole'))
    run('--steps', '9', '--threads', '3', '--checkpoint', path('saved'))
    run('--steps', '24', '--threads', '2', '--resume', path('saved'), '--out', path('resumed'))
    for (const table of ['Plant.csv', 'Shoot.csv', 'Soil.csv']) {
      expect(readFileSync(path(`resumed/${table}`), 'utf8')).toBe(readFileSync(path(`whole/${table}`), 'utf8'))
    }
  })

  it('sums the organs that a checkpoint brings back to life', () => {
    const args = [beside('rewind.mjs'), dirname(dirname(cliPath)), beside('tally.ts')]
    const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 100_000 })
    expect(JSON.parse(stdout)).toEqual(Array(8).fill(1200))
  })

  it('runs independent steps at once, with the same rows and the same first error', () => {
    const { digest } = probe(HOURS, 1)
    expect(probe(HOURS, 3, { atOnce: true })).toEqual({ digest, shared: ['steps'], warnings: [] })
    const { message } = probe(HOURS, 3, { atOnce: true, parameters: { failsAt: 41 } })
    expect(message).toBe('Leaf/respire, node 1, step 41: too hot')
  })
})

describe('a helper', () => {
  it('that throws gives the error of one thread, with model, node and step', () => {
    const options = { parameters: { fault: 'throw' } }
    const alone = probe(MEADOW, 1, options)
    expect(alone.message).toMatch(/elongate, node \d+, step 6: wilted$/)
    expect(probe(MEADOW, 3, options)).toEqual(alone)
  })

  it('that dies in mid-step gives an error', () => {
    expect(probe(MEADOW, 2, { parameters: { fault: 'exit' } }).code).toBe('thread-lost')
  })

  it('that cannot set up gives an error', () => {
    expect(probe(MEADOW, 2, { parameters: { fault: 'setup' } }).message).toBe(
      'A helper thread could not start: no seed',
    )
  })

  it('that never answers gives an error', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout'] })
    vi.stubGlobal('crossOriginIsolated', true)
    onTestFinished(() => void vi.useRealTimers().unstubAllGlobals())
    const terminate = vi.fn()
    const threads = webThreads(2, () => ({ postMessage() {}, terminate }))
    const refusal = expect(startScenario(maize, { parameters: { plants: 1 }, threads })).rejects.toThrow(
      'does not answer',
    )
    await vi.advanceTimersByTimeAsync(3_600_000)
    await refusal
    expect(terminate).toHaveBeenCalledOnce()
  })

  it('with other models than the main thread runs none of them', () => {
    const { shared, warnings } = probe('maize', 2, { helperSource: 'oil-palm', parameters: { plants: 4 }, steps: 25 })
    expect(shared).not.toContain('models')
    expect(warnings).toEqual([expect.stringContaining('another scenario')])
  })
})

describe('a run that cannot have threads', () => {
  const start = async (options: object) =>
    (await startScenario(maize, { parameters: { plants: 1 }, ...options })).simulation.warnings

  it('keeps to one, and says why', async () => {
    const threads = webThreads(2, () => expect.unreachable())
    expect(await start({ threads })).toEqual([
      { code: 'one-thread', message: expect.stringContaining('not cross-origin isolated') },
    ])
    expect(await start({ threads: nodeThreads(2, 'maize'), world: createWorld() })).toMatchObject([
      { code: 'one-thread' },
    ])
  })

  it('refuses a count that is no whole number from 1 to 64', async () => {
    for (const count of [0, 1.5, 65]) expect(() => nodeThreads(count, 'maize')).toThrow('from 1 to 64')
    await expect(start({ threads: 2 })).rejects.toThrow('nodeThreads or webThreads')
    expect(phytomer('run', 'maize', '--threads', '0').status).toBe(2)
  })
})
