import { autoReconstruct, createWorld, roots, startSimulation, tick } from 'phytomer'
import { readCheckpoint, write, writeCheckpoint } from 'phytomer/io'
import { load } from 'phytomer/node'
import { expect, it } from 'vitest'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'
import { observe } from './observe.ts'

describeWithRealFiles('a checkpoint of a loaded file', () => {
  it.each([
    ['opf/simple_plant.opf', 'opf'],
    ['light/simple-plant/simple.ops', 'opf'],
    ['mtg/mtg_dynamic.mtg', 'mtg'],
    ['mtg/boutdenoylum2.mtg', 'mtg'],
    ['mtg/reconstruction_standard.mtg', 'opf'],
  ])('brings %s back into an empty world, which writes the same %s', async (name, extension) => {
    const [world, empty] = [createWorld(), createWorld()]
    await load(world, realFile(name))
    if (name.endsWith('.mtg')) autoReconstruct(world, roots(world)[0])
    const [first, second] = [world, empty].map((each) => ({
      world: each,
      simulation: startSimulation(each, { models: {} }),
    }))
    tick(world)
    readCheckpoint(empty, writeCheckpoint(world))
    expect(observe(second)).toEqual(observe(first))
    const fileOf = (each: typeof world) => write(each, roots(each)[0], `out.${extension}`, { onWarning() {} })
    expect(await fileOf(empty)).toEqual(await fileOf(world))
  })
})
