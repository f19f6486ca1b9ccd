import { type NodeEntity, setAttribute, tick } from 'phytomer'
import { type Measurement, race } from './harness/measure.ts'
import { BLUEPRINT, GROWTH, PLANTS } from './pose/blueprint.ts'
import { createField } from './pose/our-field.ts'

/** A tick after every length of one plant in a hundred has changed, against one after those of all plants have. */
export default function measure(): Promise<Measurement> {
  const organs: NodeEntity[] = []
  const world = createField(PLANTS, {}, (organ) => organs.push(organ))
  let growth = 1
  const growPlants = (first: number, stride: number): void => {
    growth *= GROWTH
    for (let plant = first; plant < PLANTS; plant += stride) {
      for (let at = 0; at < BLUEPRINT.length; at++) {
        setAttribute(world, organs[plant * BLUEPRINT.length + at], 'Length', BLUEPRINT[at].length * growth)
      }
    }
    tick(world)
  }
  return race(
    (round) => growPlants(round, 100),
    () => growPlants(0, 1),
    { rounds: 41 },
  )
}
