import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { addNode, getAttribute, roots, scaleOf, setAttribute, symbolOf } from '../../graph/index.ts'
import type { ParameterValues } from './parameters.ts'
import type { Species } from './species.ts'

/** What has been sown in a world. */
export interface Stand {
  readonly species: Map<string, Species>
  /** Plants sown so far. A plant's number picks its random stream. */
  sown: number
  /** The seed of `sow` when it is given none. */
  seed: number
  /** The species that the run in progress has models for. */
  growing: ReadonlyMap<string, Species> | undefined
  /** Of the scenario that set the world up. */
  parameters: Readonly<ParameterValues>
}

function createStand(): Stand {
  return { species: new Map(), sown: 0, seed: 1, growing: undefined, parameters: {} }
}

export function standOf(world: World): Stand {
  return stateOf(world, createStand)
}

/** Refuses species that could not be told apart, or that the run in progress could not grow. */
export function checkSpecies(stand: Stand, mixture: readonly Species[]): void {
  const known = new Map(stand.species)
  for (const species of mixture) {
    if (!species?.declaration) {
      throw new PhytomerError('bad-species', 'sow takes a species with its parameters: write maize(), not maize.')
    }
    const { name } = species
    const namesake = known.get(name) ?? species
    if (!isSame(namesake, species)) {
      throw new PhytomerError(
        'duplicate-species',
        `Two different species are called "${name}". Name one apart, as in maize(parameters, { name: 'late' }).`,
      )
    }
    if (stand.growing && !stand.growing.has(name)) {
      throw new PhytomerError(
        'late-species',
        `The run began without "${name}". Sow a plant of it first, or list it in the "species" option of startGrowth.`,
      )
    }
    known.set(name, species)
  }
}

function isSame(one: Species, other: Species): boolean {
  const isEqual = ([name, value]: [string, unknown]): boolean => other.parameters[name] === value
  return one.declaration === other.declaration && Object.entries(one.parameters).every(isEqual)
}

/** The root of symbol `Scene` that plants are sown under, or `NONE`. */
export function findScene(world: World): NodeEntity {
  return roots(world).find((root) => symbolOf(world, root) === 'Scene' && scaleOf(world, root) === 0) ?? NONE
}

export function ensureScene(world: World): NodeEntity {
  return findScene(world) || addNode(world, undefined, { symbol: 'Scene', scale: 0 })
}

/** Least x and y, then greatest x and y, in metres. */
export type Rectangle = [x0: number, y0: number, x1: number, y1: number]

/** The scene's terrain, which is kept as an OPS file keeps it. */
export function plotOf(world: World, scene: NodeEntity): Rectangle | undefined {
  const corners = getAttribute(world, scene, 'scene_dimensions') as number[][] | undefined
  return corners && [corners[0][0], corners[0][1], corners[1][0], corners[1][1]]
}

export function extendPlot(world: World, scene: NodeEntity, [x0, y0, x1, y1]: Rectangle): void {
  const before = plotOf(world, scene) ?? [x0, y0, x1, y1]
  setAttribute(world, scene, 'scene_dimensions', [
    [Math.min(x0, before[0]), Math.min(y0, before[1]), 0],
    [Math.max(x1, before[2]), Math.max(y1, before[3]), 0],
  ])
}
