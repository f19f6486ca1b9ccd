import { readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import { createWorld, defineModel, runSimulation, sow, startGrowth } from 'phytomer'
import { maize } from 'phytomer/library'
import { describe, expect, it } from 'vitest'
import { phytomer, scratchFolder } from '../../support/cli.ts'

describe("a user's model on a stand", () => {
  it('reads the species and the light, and lands in the CSV, as the manual shows', () => {
    const page = readFileSync(new URL('../../../docs/stands.md', import.meta.url), 'utf8')
    const folder = scratchFolder()
    writeFileSync(`${folder}/nitrogen.ts`, /`nitrogen.ts`.\n\n```ts\n(.*?)```/s.exec(page)[1])
    const flags = '--plants 3 --steps 25 --set content=0.025'.split(' ')
    expect(phytomer('run', `${folder}/nitrogen.ts`, ...flags, '--out', `${folder}/out`)).toMatchObject({
      status: 0,
      stderr: '',
    })
    const text = readFileSync(`${folder}/out/Plant.csv`, 'utf8').trim()
    const { N, biomass, absorbed } = Papa.parse(text, { header: true, dynamicTyping: true }).data.at(-1)
    expect(N).toBeCloseTo(0.025 * biomass, 12)
    expect(absorbed).toBeGreaterThan(0)
  })

  it('gets any variable of the light on an organ, but none on a node that catches no light', () => {
    const world = createWorld()
    sow(world, maize())
    const probe = defineModel({
      process: 'probe',
      inputs: { sky_fraction: {} },
      outputs: { seen: {} },
      run(organ) {
        organ.seen = organ.sky_fraction
      },
    })
    expect(() => startGrowth(world, { models: { Plant: [probe()] } })).toThrow(/"sky_fraction", which nothing provides/)
    startGrowth(world, { models: { Leaf: [probe()] } })
    const { seen } = runSimulation(world, { steps: 25 }).outputs.Leaf.values
    expect(seen[0]).toBe(0)
    expect(Math.max(...seen)).toBeGreaterThan(0.5)
  })

  it('draws a warning if no organ will ever have its symbol', () => {
    const world = createWorld()
    sow(world, maize())
    const idle = defineModel({ process: 'idle', run() {} })
    const { warnings } = startGrowth(world, { models: { Leaves: [idle()], Tassel: [idle()] } })
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/No node is a Leaves.* Leaf/)])
  })
})
