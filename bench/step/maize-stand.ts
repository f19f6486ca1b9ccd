import { getNumber, nodesOf, startScenario, syntheticWeather, type Threads, tick, type World } from 'phytomer'
import { maize } from 'phytomer/library'

const DENSITY = 8
const ORGANS = ['Internode', 'Leaf', 'Ear', 'Silk', 'Peduncle', 'Tassel']
/** Organs that a plant has in the middle of the days that are timed. */
const ORGANS_A_PLANT = 32.5
/** The leaf area index from which a canopy counts as closed. */
const CLOSED = 3

/** Few enough days for the plants to be making phytomers in every one. */
export const DAYS = { warmUp: 0, rounds: 5 }

export function countOrgans(world: World): number {
  return ORGANS.reduce((count, symbol) => count + nodesOf(world, symbol).length, 0)
}

function leafAreaIndex(world: World): number {
  const plants = nodesOf(world, 'Plant')
  return (
    (DENSITY * plants.reduce((area, plant) => area + (getNumber(world, plant, 'leaf_area') ?? 0), 0)) / plants.length
  )
}

/** Grows maize in a warm spring until its canopy closes. That also warms the code up. */
export async function growClosedStand(organs: number, threads?: Threads): Promise<World> {
  const parameters = { plants: Math.round(organs / ORGANS_A_PLANT), density: DENSITY }
  const weather = syntheticWeather({ latitude: 38, start: new Date('2021-05-15'), days: 160 })
  const { world } = await startScenario(maize, { parameters, weather, outputs: {}, threads })
  do tick(world)
  while (leafAreaIndex(world) < CLOSED)
  return world
}
