import { forEachChangedPlant, ORDER } from '../../components/changes.ts'
import type { World } from '../../components/world.ts'
import { listInEvaluationOrder } from './evaluation-order.ts'

/** The topology system: takes in births, deaths and new links, by updating each edited plant's evaluation order. */
export function updateTopology(world: World): void {
  forEachChangedPlant(world, ORDER, listInEvaluationOrder)
}
