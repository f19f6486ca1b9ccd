import { MATERIAL_COLOR } from '../components/geometry.ts'
import type { Header } from '../components/header.ts'
import type { NodeEntity } from '../components/nodes.ts'
import { ABSENT, type AttributeValue, type Column, readCell } from '../components/status.ts'
import { tableOf, treeOf, type World } from '../components/world.ts'
import type { Material } from '../geometry/material.ts'
import type { OrganShape } from '../geometry/organ-shape.ts'
import { getAttribute } from '../graph/attributes.ts'
import { multiplyMatrices } from '../math/matrix.ts'
import { lostCopies } from '../systems/copies/copies.ts'
import { readShape } from '../systems/shapes/organs.ts'
import { SOURCE_ID } from './draft.ts'
import { channelsOf } from './meshes/organs.ts'
import type { WriteOptions } from './options.ts'
import { listNames, type Report } from './report.ts'

/** What one file is to hold. */
export interface Subject {
  readonly world: World
  /** A subtree in pre-order, with its geometry up to date. */
  readonly nodes: readonly NodeEntity[]
  readonly report: Report
  readonly options: WriteOptions
  /** For an object of a scene: from the world to its own space, and the attributes of its root that the scene holds. */
  readonly toOwnSpace?: Float64Array
  readonly heldElsewhere?: ReadonlySet<string>
}

/** A `list` is flat, and holds numbers alone or flags alone. */
export type ValueKind = 'integer' | 'real' | 'boolean' | 'date' | 'text' | 'list' | 'record'

export function kindOf(value: AttributeValue, isReal = false): ValueKind {
  if (typeof value === 'number') return !isReal && Number.isSafeInteger(value) ? 'integer' : 'real'
  if (typeof value !== 'object') return typeof value === 'boolean' ? 'boolean' : 'text'
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'record' : 'date'
  const items = itemsOf(value)
  const type = typeof items[0]
  return (type === 'number' || type === 'boolean') && items.every((item) => typeof item === type) ? 'list' : 'record'
}

/** The items of an array or a typed array; none for another object. */
export function itemsOf(value: object): AttributeValue[] {
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<AttributeValue>) : []
}

/** The one kind that holds scalars of all these kinds. */
export function commonKind(kinds: ReadonlySet<ValueKind>): ValueKind {
  if (kinds.size === 1) return [...kinds][0]
  return kinds.size === 2 && kinds.has('integer') && kinds.has('real') ? 'real' : 'text'
}

export function forEachValue(
  { world, nodes, heldElsewhere }: Subject,
  node: NodeEntity,
  visit: (value: AttributeValue, column: Column) => void,
): void {
  const row = world.nodes.row[node]
  for (const column of tableOf(world, node).columns.values()) {
    if (column.kinds[row] === ABSENT || (node === nodes[0] && heldElsewhere?.has(column.name))) continue
    visit(readCell(column, row) as AttributeValue, column)
  }
}

export function headerOf({ world, nodes }: Subject): Header | undefined {
  return treeOf(world, nodes[0]).header
}

/** For each node, the id that it had in its file if all have one and no two are alike, or else its id in the world. */
export function idsToWrite(world: World, nodes: readonly NodeEntity[]): number[] {
  const ids = nodes.map((node) => getAttribute(world, node, SOURCE_ID))
  const areUsable = ids.every((id) => id === ((id as number) | 0)) && new Set(ids).size === ids.length
  return areUsable ? (ids as number[]) : nodes.map((node) => world.nodes.id[node])
}

/** A node's shape in the space of the file, if it has one. */
export function shapeToWrite({ world, toOwnSpace, report }: Subject, node: NodeEntity): OrganShape | undefined {
  const shape = readShape(world, node)
  if (!shape || shape.mesh.triangles.length === 0) return undefined
  if (toOwnSpace) shape.matrix = multiplyMatrices(toOwnSpace, shape.matrix)
  if (shape.matrix.every(Number.isFinite) && Number.isFinite(shape.taperBase + shape.taperTip)) return shape
  throw report.error(
    'bad-geometry',
    undefined,
    `node ${world.nodes.id[node]} has a size or a place that is not finite. Correct it.`,
  )
}

/** A mesh's material, with an organ's own colour if it has one. */
export function materialToWrite({ mesh }: OrganShape, color: number): Material {
  if (color === MATERIAL_COLOR) return mesh.material
  const [red, green, blue] = channelsOf({ mesh, color })
  return { ...mesh.material, diffuse: [red, green, blue, mesh.material.diffuse[3]] }
}

/** Names what a format cannot hold, if there is any. */
export function warnOfLoss({ report }: Subject, format: string, what: string, names: Iterable<string>): void {
  const lost = new Set(names)
  if (lost.size > 0) report.warnOnce('left-out', `${format} cannot hold ${what}. Left out: ${listNames(lost)}.`)
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** Warns of the observations and the unusual labels of an MTG, which no other format has a place for. */
export function warnOfLostNotes(subject: Subject, format: string): void {
  const notes =
    subject.world.notes.size === 0 ? [] : subject.nodes.flatMap((node) => subject.world.notes.get(node) ?? [])
  const observations = notes.reduce((count, { observations = [] }) => count + observations.length, 0)
  warnOfLoss(subject, format, 'time series', observations > 0 ? [counted(observations, 'observation')] : [])
  warnOfLoss(
    subject,
    format,
    'labels as written',
    notes.flatMap(({ label }) => label ?? []),
  )
}

/** Warns that the display copies among the nodes are not written as plants. */
export function warnOfLostCopies({ world, nodes, report }: Subject): void {
  const warning = lostCopies(world, nodes)
  if (warning) report.warn(warning.code, undefined, warning.message)
}

/** Warns that a format holds no meshes, if some node has one. */
export function warnOfLostMeshes(subject: Subject, format: string): void {
  const { meshes, mesh } = subject.world.geometry
  const count = subject.nodes.filter((node) => meshes[mesh[node]]).length
  warnOfLoss(subject, format, 'geometry', count > 0 ? [`the meshes of ${counted(count, 'node')}`] : [])
}
