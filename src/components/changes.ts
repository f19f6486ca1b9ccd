import type { Memory } from './memory.ts'
import type { NodeEntity, NodeStore } from './nodes.ts'
import type { PlantStore } from './plants.ts'

// Each bit is work for one system, which clears it when done.

/** Topology: the plant's evaluation order is out of date. */
export const ORDER = 1
/** Bending: the node has a new heading, length or modulus, so its mesh may need another curve. */
export const BEND = 2
/** Reconstruction: nodes came, went or were relinked, or an attribute that it reads appeared or vanished. */
export const STRUCTURE = 4
/** Reconstruction: a new length. */
export const LENGTH = 8
/** Reconstruction: a new width or thickness. */
export const SECTION = 16
/** Reconstruction: a new value of anything else that moves the node. */
export const ANGLE = 32
/** Reconstruction: a new value of something that chooses the node's mesh or colour. */
export const LOOK = 64
/** Instances: the pose or the geometry reference is new. */
export const DRAW = 128
/** Instances: only the base and the scale along x are new. It is set on nodes alone; their plant has `DRAW`. */
export const SLID = 256

/** What a birth, a death or a new link sets. */
export const TOPOLOGY = ORDER | BEND | STRUCTURE | DRAW

interface Tracked {
  readonly memory: Memory
  readonly nodes: NodeStore
  readonly plants: PlantStore
}

export function markNode({ memory, nodes, plants }: Tracked, node: NodeEntity, changes: number): void {
  nodes.changes[node] |= changes
  const plant = nodes.plant[node]
  if ((plants.changes[plant] & changes) === changes) return
  // Models on two threads may mark one plant at once.
  if (memory.isSplit) Atomics.or(plants.changes, plant, changes)
  else plants.changes[plant] |= changes
  plants.pending |= changes
}

/** No other thread may be at work on the plant. */
export function markPlant(plants: PlantStore, plant: number, changes: number): void {
  plants.changes[plant] |= changes
  plants.pending |= changes
}

/**
 * Visits, in slot order, each plant that has any of the bits in `mask`, with the ones it has, and clears them on the
 * plant. The visitor clears them on the nodes. If it throws, that plant and the later ones stay marked.
 */
export function forEachChangedPlant<Context extends Tracked>(
  context: Context,
  mask: number,
  visit: (context: Context, plant: number, changes: number) => void,
): void {
  const { plants } = context
  if ((plants.pending & mask) === 0) return
  for (let plant = 0; plant < plants.length; plant++) {
    const changes = plants.changes[plant] & mask
    if (changes === 0) continue
    visit(context, plant, changes)
    plants.changes[plant] &= ~mask
  }
  plants.pending &= ~mask
}
