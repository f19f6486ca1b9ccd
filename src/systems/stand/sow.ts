import type { NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { addNode, removeSubtree } from '../../graph/index.ts'
import { createRandom, deriveSeed } from '../../math/random.ts'
import { checkOptions, listOf } from '../../options.ts'
import { placePlant, reconstruct } from '../reconstruction/index.ts'
import { arrange, type Layout } from './layout.ts'
import type { Widened } from './parameters.ts'
import type { Species } from './species.ts'
import { checkSpecies, ensureScene, extendPlot, findScene, type Rectangle, standOf } from './stand.ts'

/** One row of a table of plants. Any other column becomes an attribute of the plant. */
export interface PlantRow {
  /** Metres. */
  x: number
  y: number
  /** Default: the height of the ground. */
  z?: number
  /** Radians about the vertical. Default: at random. */
  rotation?: number
  /** The name of one of the species given. Default: each in turn. */
  species?: string
  [attribute: string]: AttributeValue | undefined
}

/** Where `sow` puts the plants: by a layout or by a table, in metres. */
export interface SowOptions extends Layout {
  /** A table of plants, in place of a layout. */
  table?: readonly PlantRow[]
  /** The height of the ground at a point, in metres. Default: level at 0. */
  ground?: (x: number, y: number) => number
  /** Seeds the layout and each plant's own variation. Default: the scenario's seed, or 1. */
  seed?: number
}

const LAYOUT_KEYS = ['count', 'density', 'pattern', 'rowSpacing', 'corner']
/** Metres of plot around the plants of a table. */
const TABLE_MARGIN = 0.5

/**
 * Sows plants under the world's `Scene`, which is made if there is none, and returns them. Several species take turns
 * by row; list one twice for twice its share. Call `startGrowth` to make them grow.
 */
export function sow(world: World, species: Species | readonly Species[], options: SowOptions = {}): NodeEntity[] {
  checkOptions('sow', options, [...(options?.table ? [] : LAYOUT_KEYS), 'table', 'ground', 'seed'])
  const stand = standOf(world)
  const mixture = listOf(species)
  if (mixture.length === 0) throw new PhytomerError('bad-species', 'sow needs at least one species.')
  checkSpecies(stand, mixture)
  const seed = options.seed ?? stand.seed
  const { table, plot } = options.table
    ? { table: options.table, plot: surround(options.table) }
    : tabulate(options, mixture, deriveSeed(seed, -1 - stand.sown))
  const seedlings = table.map((row, at) => planSeedling(row, at, mixture, options.ground))

  const hadScene = Boolean(findScene(world))
  const scene = ensureScene(world)
  const plants: NodeEntity[] = []
  try {
    for (const seedling of seedlings)
      plant(world, scene, seedling, deriveSeed(seed, stand.sown + plants.length), plants)
  } catch (error) {
    for (const node of hadScene ? plants : [scene]) removeSubtree(world, node)
    throw error
  }
  if (plants.length > 0) extendPlot(world, scene, plot)
  for (const each of mixture) stand.species.set(each.name, each)
  stand.sown += plants.length
  return plants
}

function tabulate(layout: Layout, mixture: readonly Species[], seed: number): { table: PlantRow[]; plot: Rectangle } {
  const { spots, width, depth } = arrange(layout, createRandom(seed))
  const [left, front] = layout.corner ?? [0, 0]
  return {
    table: spots.map(({ x, y, group }) => ({
      x: left + x,
      y: front + y,
      species: mixture[group % mixture.length].name,
    })),
    plot: [left, front, left + width, front + depth],
  }
}

function surround(table: readonly PlantRow[]): Rectangle {
  const plot: Rectangle = [Infinity, Infinity, -Infinity, -Infinity]
  for (const { x, y } of table) {
    plot[0] = Math.min(plot[0], x - TABLE_MARGIN)
    plot[1] = Math.min(plot[1], y - TABLE_MARGIN)
    plot[2] = Math.max(plot[2], x + TABLE_MARGIN)
    plot[3] = Math.max(plot[3], y + TABLE_MARGIN)
  }
  return plot
}

interface Seedling {
  species: Species
  row: PlantRow & { z: number }
}

function planSeedling(row: PlantRow, at: number, mixture: readonly Species[], ground: SowOptions['ground']): Seedling {
  const refuse = (cause: string): PhytomerError => new PhytomerError('bad-layout', `Plant ${at + 1} to sow: ${cause}.`)
  const species =
    row.species === undefined ? mixture[at % mixture.length] : mixture.find(({ name }) => name === row.species)
  if (!species) throw refuse(`"${row.species}" is not one of ${mixture.map(({ name }) => name).join(', ')}`)
  const { x, y, z = ground ? ground(x, y) : 0, rotation = 0 } = row
  for (const [name, value] of Object.entries({ x, y, z, rotation })) {
    if (!Number.isFinite(value))
      throw refuse(`its ${name} is ${JSON.stringify(value) ?? 'missing'}, not a finite number`)
  }
  return { species, row: { ...row, z } }
}

function plant(world: World, scene: NodeEntity, { species, row }: Seedling, seed: number, plants: NodeEntity[]): void {
  const random = createRandom(seed)
  const turn = 2 * Math.PI * random()
  const { x, y, z, rotation = turn } = row
  const attributes = { seed, ...row, rotation, species: species.name }
  const node = addNode(world, scene, { symbol: 'Plant', scale: 1, attributes })
  plants.push(node)
  placePlant(world, node, { position: [x, y, z], rotation })
  reconstruct(world, node, species.geometry)
  species.declaration.germinate?.(world, node, species.parameters as Widened<Species['parameters']>, random)
}
