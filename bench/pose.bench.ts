import { defineModel, INSTANCE_SIZE, instancesOf, startSimulation, tick, type World } from 'phytomer'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { GROWTH, PLANTS } from './pose/blueprint.ts'
import { createField } from './pose/our-field.ts'
import { createThreeField, growThreeField, type ThreeField } from './pose/three-field.ts'

const elongation = defineModel({
  process: 'elongation',
  parameters: { growth: GROWTH },
  outputs: { Length: { unit: 'm' } },
  nodeIndependent: true,
  run(organ, { growth }) {
    organ.Length *= growth
  },
})

/** Compares every number of every organ's matrix. Ours are stored by rows, and those of three.js by columns. */
function compareMatrices(world: World, { stems, leaves }: ThreeField): void {
  for (const [at, { count, data }] of instancesOf(world).batches.entries()) {
    const theirs = [stems, leaves][at]
    checkAgreement('the number of organs', count, theirs.count, 0)
    for (let organ = 0; organ < count; organ++) {
      for (let cell = 0; cell < 12; cell++) {
        const other = theirs.instanceMatrix.array[16 * organ + 4 * (cell % 4) + (cell >> 2)]
        checkAgreement('a matrix', data[INSTANCE_SIZE * organ + cell], other, 1e-5)
      }
    }
  }
}

/** One tick in which a model lengthens each of 500,000 organs, up to the instance buffers. */
export default async function measure(): Promise<Measurement> {
  const world = createField(PLANTS)
  startSimulation(world, { models: { Internode: [elongation()], Leaf: [elongation()] }, outputs: {} })
  const field = createThreeField(PLANTS)
  const result = await race(
    () => tick(world),
    () => growThreeField(field),
  )
  checkAgreement('the number of meshes', instancesOf(world).batches.length, 2, 0)
  compareMatrices(world, field)
  return result
}
