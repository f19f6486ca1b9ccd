import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { phytomer, scratchFolder } from '../support/cli.ts'

const read = (page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8')
const blocksOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```\n(?:\n```text\n(.*?)\n```)?/gms)]

describe.each(['tutorial', 'models'])('docs/%s.md', (page) => {
  const printing = blocksOf(page).filter(([, , printed]) => printed !== undefined)

  it.each(printing.map(([, code, printed]) => [code, printed]))('prints what it says (%#)', async (code, printed) => {
    mkdirSync('.cache', { recursive: true })
    const folder = mkdtempSync(resolve('.cache/tutorial-'))
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    onTestFinished(() => {
      log.mockRestore()
      rmSync(folder, { recursive: true })
    })
    writeFileSync(join(folder, 'block.ts'), code)
    await import(join(folder, 'block.ts'))
    expect(log.mock.calls.map((words) => words.join(' ')).join('\n')).toBe(printed)
  })
})

describe("the tutorial's scenario", () => {
  it('grows sixteen plants of twelve leaves with the command shown', () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'scenario.ts'), blocksOf('tutorial').at(-1)[1])
    const words = /^phytomer (run .*)$/m.exec(read('tutorial'))[1].split(' ')
    const inFolder = (word) => (['scenario.ts', 'results', 'stand.opf'].includes(word) ? join(folder, word) : word)
    const { status, stdout, stderr } = phytomer(...words.map(inFolder), '--json')
    expect([status, stderr]).toEqual([0, ''])
    expect(JSON.parse(stdout)).toMatchObject({ steps: 90, plants: 16, organs: 16 * 24 })

    const rows = readFileSync(join(folder, 'results/Plant.csv'), 'utf8').trim().split('\n')
    expect([rows[0], rows.length]).toEqual(['timestep,node,age,leaf_area', 1 + 16 * 90])
    const fullGrown = 12 * 0.7 * 0.2 * 0.08
    expect(Number(rows.at(-1).split(',')[3])).toBeCloseTo(fullGrown, 3)
    expect(statSync(join(folder, 'stand.opf')).size).toBeGreaterThan(10_000)
  })
})
