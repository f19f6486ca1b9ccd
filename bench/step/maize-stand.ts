import {
  createWeather,
  getNumber,
  nodesOf,
  startScenario,
  syntheticWeather,
  type Threads,
  tick,
  type Weather,
  type World,
} from 'phytomer'
import { maize } from 'phytomer/library'

const DENSITY = 8
const ORGANS = ['Internode', 'Leaf', 'Ear', 'Silk', 'Peduncle', 'Tassel']
/** Organs that a plant has in the middle of the days that are timed. */
const ORGANS_A_PLANT = 32.5
/** The leaf area index from which a canopy counts as closed. */
const CLOSED = 3
const OPEN_DAYS = 39

/** Few enough days for the plants to be making phytomers in every one. */
export const DAYS = { warmUp: 0, rounds: 5 }

export function countOrgans(world: World): number {
  return ORGANS.reduce((count, symbol) => count + nodesOf(world, symbol).length, 0)
}

export function isClosed(world: World): boolean {
  const plants = nodesOf(world, 'Plant')
  const leafArea = plants.reduce((area, plant) => area + (getNumber(world, plant, 'leaf_area') ?? 0), 0)
  return (DENSITY * leafArea) / plants.length >= CLOSED
}

/** The days before the canopy closes go by in steps of `stride` days. */
function warmSpring(stride: number): Weather {
  const { columns, site } = syntheticWeather({ latitude: 38, start: new Date('2021-05-15'), days: 160 })
  const days = [...columns.T.keys()].filter((day) => day >= OPEN_DAYS || day % stride === 0)
  const rows = days.map((day) => ({
    ...Object.fromEntries(['T', 'Rh', 'Wind', 'Ri_SW_f'].map((name) => [name, columns[name][day]])),
    date: new Date(columns.date[day]),
    duration: 86_400 * (day < OPEN_DAYS ? stride : 1),
  }))
  return createWeather(rows, { site })
}

/** Maize that will have so many organs when its canopy has closed. */
export async function sowStand(
  organs: number,
  { threads, stride = 1 }: { threads?: Threads; stride?: 1 | 3 } = {},
): Promise<World> {
  const parameters = { plants: Math.round(organs / ORGANS_A_PLANT), density: DENSITY }
  return (await startScenario(maize, { parameters, weather: warmSpring(stride), outputs: {}, threads })).world
}

/** Grows like stands until their canopy closes. That warms the code up, so they take turns: code that lies idle goes cold. */
export function closeCanopies(...worlds: World[]): void {
  do for (const world of worlds) tick(world)
  while (!isClosed(worlds[0]))
}

export async function growClosedStand(...stand: Parameters<typeof sowStand>): Promise<World> {
  const world = await sowStand(...stand)
  closeCanopies(world)
  return world
}
