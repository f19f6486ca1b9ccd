import type { Header, NodeNotes } from '../components/header.ts'
import type { AttributeValue } from '../components/status.ts'
import type { ReferenceMesh } from '../geometry/reference-mesh.ts'

/** The parent of a top-level node. */
export const TOP = -1

/** The attribute that keeps a node's id in its OPF or GWA file, whatever its id in the world. */
export const SOURCE_ID = 'source_topology_id'

/** Numbers an organ takes in a draft: its matrix, laid out like a pose's frame, then its taper at base and tip. */
export const ORGAN_SIZE = 14

/** The values of one attribute, for the nodes that have one. */
export interface DraftColumn {
  readonly nodes: number[]
  readonly values: AttributeValue[]
  real: boolean
}

/** A tree that has been read and checked but is in no world yet. Nodes are numbered from 0, parents first. */
export interface Draft {
  readonly header: Header
  readonly parent: number[]
  readonly link: number[]
  readonly symbol: string[]
  readonly scale: number[]
  readonly index: number[]
  readonly id: number[]
  columns: Map<string, DraftColumn>
  readonly notes: Map<number, NodeNotes>
  readonly organs: { readonly nodes: number[]; readonly meshes: ReferenceMesh[]; readonly numbers: number[] }
}

/** One use of a draft in a scene. */
export interface PlacedDraft {
  readonly draft: Draft
  /** From the object's own space to the world, laid out like a pose's frame. */
  readonly placement: Float64Array
  readonly attributes: ReadonlyMap<string, AttributeValue>
  /** Whether it is a display copy of the first use of its draft. */
  readonly isCopy?: boolean
}

/** All that a file holds: a tree and, for a scene, the objects under its root. */
export interface Contents {
  readonly draft: Draft
  readonly objects?: readonly PlacedDraft[]
}

export function createDraft(format: string): Draft {
  return {
    header: { format, classes: [], description: [], features: [] },
    parent: [],
    link: [],
    symbol: [],
    scale: [],
    index: [],
    id: [],
    columns: new Map(),
    notes: new Map(),
    organs: { nodes: [], meshes: [], numbers: [] },
  }
}

/** Adds a node, whose id is its rank from 1, and returns its number. */
export function draftNode(
  draft: Draft,
  parent: number,
  link: number,
  symbol: string,
  scale: number,
  index: number,
): number {
  const count = draft.parent.push(parent)
  draft.link.push(link)
  draft.symbol.push(symbol)
  draft.scale.push(scale)
  draft.index.push(index)
  draft.id.push(count)
  return count - 1
}

export function draftColumn(draft: Draft, name: string): DraftColumn {
  let column = draft.columns.get(name)
  if (!column) {
    column = { nodes: [], values: [], real: false }
    draft.columns.set(name, column)
  }
  return column
}

export function draftValue(column: DraftColumn, node: number, value: AttributeValue): void {
  column.nodes.push(node)
  column.values.push(value)
}

const IN_PLACE = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1]

/** Gives a node a mesh whose vertices are already where they belong. */
export function draftMeshInPlace({ organs }: Draft, node: number, mesh: ReferenceMesh): void {
  organs.nodes.push(node)
  organs.meshes.push(mesh)
  organs.numbers.push(...IN_PLACE)
}
