import { areaOf, getNumber, nodesOf, roots, type World } from 'phytomer'
import type { History } from '../protocol.ts'

/** Beyond this many points every other one is dropped, so a run with no end keeps a bounded history. */
const MOST_POINTS = 1000

export function createHistory(): History {
  return { steps: [], leafArea: [], biomass: [] }
}

/** Adds a step. Where plants have no `leaf_area` of their own, the meshes of their leaves are measured. */
export function recordHistory(history: History, world: World, step: number): void {
  const { steps } = history
  const stride = steps.length > 2 ? steps[1] - steps[0] : 1
  // The last point is always the present, but is kept only if it falls on the stride.
  if (steps.length > 2 && steps[steps.length - 1] - steps[steps.length - 2] < stride) {
    for (const series of Object.values(history)) series.pop()
  }
  if (steps.length >= MOST_POINTS) {
    for (const series of Object.values(history))
      series.splice(0, Infinity, ...series.filter((_: unknown, at: number) => at % 2 === 0))
  }
  const plants = nodesOf(world, 'Plant')
  const mean = (total: number | null): number | null => (total === null ? null : total / (plants.length || 1))
  steps.push(step)
  history.leafArea.push(mean(sumOver(world, plants, 'leaf_area') ?? measureLeaves(world)))
  history.biomass.push(mean(sumOver(world, plants, 'biomass')))
}

function sumOver(world: World, plants: readonly number[], name: string): number | null {
  let total: number | null = null
  for (const plant of plants) {
    const value = getNumber(world, plant, name)
    if (Number.isFinite(value)) total = (total ?? 0) + (value as number)
  }
  return total
}

function measureLeaves(world: World): number | null {
  return roots(world).reduce((total, root) => total + areaOf(world, root, { symbol: 'Leaf' }), 0) || null
}
