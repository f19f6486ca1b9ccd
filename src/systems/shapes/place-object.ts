import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { enterTree, leaveTree } from '../../components/trees.ts'
import { checkNode, tableOf, treeOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { type Placement, placementMatrix } from '../../geometry/placement.ts'
import { getAttribute, setAttribute } from '../../graph/attributes.ts'
import { childrenOf, rootOf } from '../../graph/fields.ts'
import { checkIdRoom, nextId } from '../../graph/ids.ts'
import { moveNode } from '../../graph/move-node.ts'
import { splitPlant } from '../../graph/relink.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { badValue } from '../../math/arguments.ts'
import { IDENTITY_MATRIX, invertMatrix, multiplyMatrices } from '../../math/matrix.ts'
import { checkOptions } from '../../options.ts'
import { setPlacement } from '../reconstruction/placement.ts'

/** A row of an OPS file. What is not given keeps the value that the object has, or else takes its default. */
export interface PlaceObjectOptions extends Placement {
  /** The root of a scene, whose last child the object becomes, with new ids. */
  scene?: NodeEntity
  /** Default: 1. */
  sceneId?: number
  /** Default: one more than the scene has objects. */
  plantId?: number
  /** Default: empty. */
  functionalGroup?: string
  filePath?: string
  /** `false` stores the values but leaves the object at the origin. Default: true. */
  moves?: boolean
}

/** The attribute that keeps each option, as OPS files and PlantGeom.jl name it. */
const ATTRIBUTES = {
  sceneId: 'sceneID',
  plantId: 'plantID',
  position: 'pos',
  scale: 'scale',
  rotation: 'rotation',
  inclinationAzimuth: 'inclinationAzimut',
  inclinationAngle: 'inclinationAngle',
  functionalGroup: 'functional_group',
  filePath: 'filePath',
}

const FIELDS = Object.keys(ATTRIBUTES) as (keyof typeof ATTRIBUTES)[]

const DEFAULTS = {
  sceneId: 1,
  position: [0, 0, 0],
  scale: 1,
  rotation: 0,
  inclinationAzimuth: 0,
  inclinationAngle: 0,
  functionalGroup: '',
}

/**
 * Places the object that a node belongs to, in place of its earlier placement, and returns the object's root: the
 * ancestor directly under a `Scene`, or else the root of the tree.
 */
export function placeObject(world: World, node: NodeEntity, options: PlaceObjectOptions = {}): NodeEntity {
  checkNode(world, node)
  checkOptions('placeObject', options, [...FIELDS, 'scene', 'moves'])
  const scene = options.scene === undefined ? undefined : rootOf(world, options.scene)
  const object = objectOf(world, node, scene)
  const row = readRow(world, object, scene, options)
  const matrix = placementMatrix(row)
  const joins = scene !== undefined && world.topology.parent[object] !== scene
  if (joins) checkIdRoom(world, treeOf(world, scene), 2 * treeOf(world, object).size)
  movePlants(world, object, options.moves === false ? IDENTITY_MATRIX : matrix)
  for (const field of FIELDS) {
    setAttribute(world, object, ATTRIBUTES[field], field === 'position' ? Array.from(matrix.subarray(9)) : row[field])
  }
  if (joins) joinScene(world, object, scene)
  return object
}

function objectOf(world: World, node: NodeEntity, scene: NodeEntity | undefined): NodeEntity {
  const { parent } = world.topology
  const isScene = (candidate: NodeEntity): boolean =>
    candidate === scene || tableOf(world, candidate).symbol === 'Scene'
  let object = node
  while (parent[object] !== NONE && !isScene(parent[object])) object = parent[object]
  if (parent[object] !== NONE || !isScene(object)) return object
  throw new PhytomerError('bad-edit', `Node ${world.nodes.id[object]} is a scene. Place the objects in it instead.`)
}

function readRow(
  world: World,
  object: NodeEntity,
  scene: NodeEntity | undefined,
  options: PlaceObjectOptions,
): PlaceObjectOptions {
  const stored = (field: keyof typeof ATTRIBUTES): unknown =>
    options[field] ?? getAttribute(world, object, ATTRIBUTES[field])
  const given = FIELDS.filter((field) => stored(field) !== undefined).map((field) => [field, stored(field)])
  const row: PlaceObjectOptions = { ...DEFAULTS, ...Object.fromEntries(given) }
  row.plantId ??= 1 + (scene === undefined ? 0 : childrenOf(world, scene).length)
  if (!((row.scale as number) > 0)) throw badValue('placeObject', 'scale', row.scale, 'a number above 0')
  for (const field of ['sceneId', 'plantId'] as const) {
    if (!Number.isInteger(row[field])) throw badValue('placeObject', field, row[field], 'a whole number')
  }
  return row
}

/** An object may hold several plants, which keep their places within it. */
function movePlants(world: World, object: NodeEntity, matrix: ArrayLike<number>): void {
  const { nodes, plants } = world
  const own = plants.root[nodes.plant[object]] === object ? nodes.plant[object] : splitPlant(world, object)
  plants.isPlaced[own] = 1
  const placementOf = (plant: number): Float64Array => plants.placement.subarray(12 * plant, 12 * plant + 12)
  const motion = multiplyMatrices(matrix, invertMatrix(placementOf(own)) ?? IDENTITY_MATRIX)
  for (const plant of new Set(listSubtree(world, object).map((part) => nodes.plant[part]))) {
    setPlacement(world, plant, plant === own ? Float64Array.from(matrix) : multiplyMatrices(motion, placementOf(plant)))
  }
}

function joinScene(world: World, object: NodeEntity, scene: NodeEntity): void {
  if (world.topology.parent[object] !== NONE) moveNode(world, object, undefined)
  const tree = treeOf(world, object)
  const parts = listSubtree(world, object)
  const firstId = nextId(world, treeOf(world, scene))
  for (const part of parts) leaveTree(tree, world.nodes.id[part])
  tree.idCeiling = 0
  for (const [at, part] of parts.entries()) {
    world.nodes.id[part] = firstId + at
    enterTree(tree, part, firstId + at)
  }
  moveNode(world, object, scene)
}
