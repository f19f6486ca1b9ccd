import { crc32 as zipCrc32 } from 'node:zlib'
import fc from 'fast-check'
import {
  addNode,
  type createWeather,
  createWorld,
  defineModel,
  defineScenario,
  reconstruct,
  roots,
  setAttribute,
  startScenario,
  startSimulation,
  tick,
} from 'phytomer'
import { readCheckpoint, writeCheckpoint } from 'phytomer/io'
import { maize } from 'phytomer/library'
import { describe, expect, it } from 'vitest'
import { pack, unpack } from '../../../src/io/checkpoint/container.ts'
import { crc32 } from '../../../src/io/checkpoint/crc32.ts'
import type { Checkpoint } from '../../../src/io/checkpoint/format.ts'
import { advance, observe } from './observe.ts'
import orchard from './orchard.ts'

const bytes = writeCheckpoint(advance(await startScenario(orchard), 6).world)
const fault = (code: string | RegExp, words = '') =>
  expect.objectContaining({ code: expect.stringMatching(code), message: expect.stringContaining(words) })

describe('the container', () => {
  it('has the checksum of zip', () => {
    fc.assert(fc.property(fc.uint8Array({ maxLength: 60, size: 'max' }), (data) => crc32(data) === zipCrc32(data)))
  })

  it('gives back any plain data', () => {
    const kinds = {
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
    }
    fc.assert(fc.property(fc.anything(kinds), (data) => void expect(unpack(pack(data), 'data')).toStrictEqual(data)))
  })

  it('keeps one object one, even inside itself', () => {
    const ring: unknown[] = []
    ring.push(ring)
    const [first, second] = unpack(pack([ring, ring]), 'data') as unknown[][]
    expect(second).toBe(first)
    expect(first[0]).toBe(first)
  })
})

describe('a checkpoint is refused, with the world unchanged,', () => {
  it('if any bit is flipped, or it is cut short or added to', async () => {
    const run = advance(await startScenario(orchard), 2)
    const before = observe(run)
    const place = fc.oneof(fc.nat(40), fc.nat(bytes.length - 1))
    const flipped = fc
      .tuple(place, fc.nat(7))
      .map(([at, bit]) => bytes.map((byte, each) => (each === at ? byte ^ (1 << bit) : byte)))
    const spoilt = fc.oneof(
      flipped,
      place.map((at) => bytes.subarray(0, at)),
      fc.constant(Uint8Array.of(...bytes, 0)),
    )
    fc.assert(
      fc.property(spoilt, (file) => void expect(() => readCheckpoint(run.world, file)).toThrow(fault(/-checkpoint$/))),
    )
    const whole = unpack(bytes, 'data') as Checkpoint
    for (const data of [null, { ...whole, shapes: {} }, { ...whole, run: { ...whole.run, rank: [] } }]) {
      expect(() => readCheckpoint(run.world, pack(data))).toThrow(fault('damaged-checkpoint'))
    }
    expect(observe(run)).toEqual(before)
  })

  it('if it is of a newer version', async () => {
    const { world } = await startScenario(orchard)
    const newer = bytes.map((byte, at) => (at === 12 ? 2 : byte))
    expect(() => readCheckpoint(world, newer)).toThrow(fault('newer-checkpoint', 'version 2'))
  })

  const { weather } = orchard.declaration as { weather: ReturnType<typeof createWeather> }
  const warmer = {
    ...weather,
    columns: { ...weather.columns, T: weather.columns.T.map((T, row) => T + Number(row === 19)) },
  }
  const idle = defineModel({ process: 'idle', outputs: { x: { default: 0 } }, run() {} })
  it.each([
    ['seed', orchard, { seed: 2 }, 'it has 1 as the seed, and this run has 2'],
    ['parameter', orchard, { parameters: { plants: 3 } }, 'it has 2 as the parameter "plants", and this run has 3'],
    ['weather', orchard, { weather: warmer }, 'weather differs from that of this run at step 20'],
    ['species', maize, { parameters: { plants: 2 } }, 'it has shrub as the species, and this run has maize'],
    ['model', defineScenario({ ...orchard.declaration, models: { Leaf: [idle()] } }), {}, 'Leaf/idle'],
  ])('if it is of another %s', async (_, scenario, options, words) => {
    const [run, twin] = [await startScenario(scenario, options), await startScenario(scenario, options)]
    expect(() => readCheckpoint(run.world, bytes)).toThrow(fault('mismatched-checkpoint', words))
    expect(observe(advance(run, 4))).toEqual(observe(advance(twin, 4)))
  })

  it('if a plant was reconstructed by code that the set-up does not hold', async () => {
    const { world } = await startScenario(orchard)
    reconstruct(world, addNode(world, undefined, { symbol: 'Weed' }), { selectPrototype: () => undefined })
    const fresh = await startScenario(orchard)
    expect(() => readCheckpoint(fresh.world, writeCheckpoint(world))).toThrow(fault('mismatched', 'selectPrototype'))
    expect(roots(fresh.world)).toHaveLength(2)
  })

  it('by a world with no simulation', () => {
    expect(() => readCheckpoint(createWorld(), bytes)).toThrow(fault('no-simulation', 'holds no code'))
  })
})

describe('a checkpoint cannot be written', () => {
  it('if an attribute holds code', async () => {
    const { world } = await startScenario(orchard)
    setAttribute(world, roots(world)[1], 'hook', { run() {} })
    expect(() => writeCheckpoint(world)).toThrow(fault('not-data', '"hook" of Post: a function'))
  })

  it('after a step has failed', () => {
    const world = createWorld()
    addNode(world, undefined, { symbol: 'Plant' })
    const fail = defineModel({ process: 'fail', run: () => void JSON.parse('') })
    startSimulation(world, { models: { Plant: [fail()] } })
    expect(() => tick(world)).toThrow('Plant/fail')
    expect(() => writeCheckpoint(world)).toThrow(fault('unfinished-step'))
  })
})
