import { MATERIAL_COLOR } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError, type Warning } from '../../error.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { listSubtree } from '../../graph/traverse.ts'
import { listOf, type OneOrMany } from '../../options.ts'
import { lostCopies } from '../../systems/copies/copies.ts'
import { updateGeometry } from '../../systems/update-geometry.ts'

/** What every writer of meshes takes. */
export interface MeshExportOptions {
  /** A node's colour, as 0xRRGGBB in sRGB. Where it gives `undefined`, the organ's own colour or its material shows. */
  color?: (node: NodeEntity) => number | undefined
  /** Hears of what the format cannot hold. */
  onWarning?: (warning: Warning) => void
}

export const EXPORT_OPTIONS = ['color', 'onWarning']

/** A node that has triangles to export. */
export interface Organ {
  readonly node: NodeEntity
  readonly mesh: ReferenceMesh
  /** 0xRRGGBB, or `MATERIAL_COLOR`. */
  readonly color: number
}

/** Vertices in one file. Beyond this, a GLB nears the 4 GB that its header can count. */
export const MOST_VERTICES = 50_000_000

/** The nodes of some subtrees, each once, in pre-order and with their geometry up to date. */
export function listExported(world: World, starts: OneOrMany<NodeEntity>): NodeEntity[] {
  updateGeometry(world)
  const lists = listOf(starts).map((start) => listSubtree(world, start))
  return lists.length === 1 ? lists[0] : [...new Set(lists.flat())]
}

export function listOrgans(world: World, starts: OneOrMany<NodeEntity>, options: MeshExportOptions): Organ[] {
  const organs: Organ[] = []
  const nodes = listExported(world, starts)
  const warning = lostCopies(world, nodes)
  if (warning) options.onWarning?.(warning)
  for (const node of nodes) {
    const mesh = world.geometry.meshes[world.geometry.mesh[node]]
    if (mesh && mesh.triangles.length > 0) organs.push({ node, mesh, color: chooseColor(world, node, options) })
  }
  if (organs.length > 0) return organs
  throw new PhytomerError(
    'no-geometry',
    'No node has a mesh to export. Reconstruct the plant, or give its organs meshes.',
  )
}

/** The vertices and triangle corners that some organs have in all. */
export function countBaked(organs: readonly Organ[]): { vertices: number; corners: number } {
  let vertices = 0
  let corners = 0
  for (const { mesh } of organs) {
    vertices += mesh.positions.length / 3
    corners += mesh.triangles.length
  }
  if (vertices <= MOST_VERTICES) return { vertices, corners }
  throw new PhytomerError(
    'too-large',
    `The export would hold ${vertices} vertices, over the limit of ${MOST_VERTICES}. Export fewer plants at a time.`,
  )
}

/** The red, green and blue that an organ shows, in sRGB from 0 to 1. */
export function channelsOf({ mesh, color }: Pick<Organ, 'mesh' | 'color'>): number[] {
  if (color === MATERIAL_COLOR) return mesh.material.diffuse.slice(0, 3).map(toUnitRange)
  return [16, 8, 0].map((shift) => ((color >> shift) & 255) / 255)
}

export function toUnitRange(value: number): number {
  return Math.min(Math.max(value, 0), 1) || 0
}

function chooseColor(world: World, node: NodeEntity, options: MeshExportOptions): number {
  const color = options.color?.(node)
  if (color === undefined) return world.geometry.color[node]
  if ((color & 0xffffff) === color) return color
  throw new PhytomerError(
    'bad-option',
    `Node ${world.nodes.id[node]} was given the colour ${color}. Use a number 0xRRGGBB.`,
  )
}
