import type { Measurement } from './harness/measure.ts'
import { BLUEPRINT } from './pose/blueprint.ts'
import { createField } from './pose/our-field.ts'
import { createThreeField, growThreeField } from './pose/three-field.ts'

const PLANTS = 1_000_000 / BLUEPRINT.length
/** With its length, width and two angles, an organ has ten variables. */
const VARIABLES = { age: 1.5, biomass: 2.5, area: 3.5, nitrogen: 4.5, water: 5.5, temperature: 6.5 }

async function bytesInUse(): Promise<number> {
  // Buffers are given back a moment after the collection that finds them dead.
  for (let round = 0; round < 2; round++) {
    globalThis.gc?.()
    await new Promise((resolve) => setTimeout(resolve, 50))
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

const held: unknown[] = []

async function megabytesOf(build: () => unknown): Promise<number> {
  const before = await bytesInUse()
  held.push(build())
  return ((await bytesInUse()) - before) / 1e6
}

/** Heap and buffers for a million posed organs, their instances included. The three.js tree has no other variables. */
export default async function measure(): Promise<Measurement> {
  const ours = await megabytesOf(() => createField(PLANTS, VARIABLES))
  const baseline = await megabytesOf(() => {
    const field = createThreeField(PLANTS)
    growThreeField(field)
    return field
  })
  return { ours, baseline, unit: 'MB' }
}
