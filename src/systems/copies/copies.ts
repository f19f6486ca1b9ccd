import { DRAW } from '../../components/changes.ts'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { checkNode, stateOf, type World } from '../../components/world.ts'
import type { Warning } from '../../error.ts'
import type { EditObserver } from '../../graph/observers.ts'

/** The symbol of a display copy's one node. */
export const COPY_SYMBOL = 'Copy'

/** A world's display copies. Each is a placed plant of one node, so that it is moved and removed as any plant is. */
interface Copies {
  readonly originalOf: Map<NodeEntity, NodeEntity>
  readonly ofOriginal: Map<NodeEntity, Set<NodeEntity>>
}

function createCopies(world: World): Copies {
  const copies: Copies = { originalOf: new Map(), ofOriginal: new Map() }
  const latestClones = new Map<NodeEntity, { clone: NodeEntity; into: WeakRef<World> }>()
  const observer: EditObserver = {
    removed(node) {
      const original = copies.originalOf.get(node)
      if (original === undefined && !copies.ofOriginal.has(node)) return
      for (const copy of copies.ofOriginal.get(node) ?? []) copies.originalOf.delete(copy)
      copies.ofOriginal.delete(node)
      copies.originalOf.delete(node)
      copies.ofOriginal.get(original ?? NONE)?.delete(node)
      latestClones.delete(node)
      world.plants.pending |= DRAW
    },
    copied(source, clone, into) {
      if (copies.ofOriginal.has(source)) latestClones.set(source, { clone, into: new WeakRef(into) })
      const original = copies.originalOf.get(source)
      if (original === undefined) return
      // A copy that is cloned along with its original follows the original's clone.
      const twin = latestClones.get(original)
      const parent = into.topology.parent[clone]
      const isNewParent = parent !== NONE && (into !== world || parent !== world.topology.parent[source])
      const isTogether = twin?.into.deref() === into && [twin.clone, into.topology.parent[twin.clone]].includes(parent)
      if (isNewParent && isTogether) linkCopy(into, clone, twin.clone)
      else if (into === world) linkCopy(world, clone, original)
    },
  }
  world.observers.push(observer)
  return copies
}

const NO_COPIES: Copies = { originalOf: new Map(), ofOriginal: new Map() }

/** A world that has never had a copy gets no observer, which every death would have to call. */
export function displayCopies(world: World): Readonly<Copies> {
  return (world.states.get(createCopies) as Copies | undefined) ?? NO_COPIES
}

/** Makes a placed node of no organs show another plant. */
export function linkCopy(world: World, copy: NodeEntity, original: NodeEntity): void {
  const { originalOf, ofOriginal } = stateOf(world, createCopies)
  originalOf.set(copy, original)
  ofOriginal.set(original, (ofOriginal.get(original) ?? new Set<NodeEntity>()).add(copy))
}

/** The plant that a display copy shows; `undefined` for any other node, and once that plant has been removed. */
export function originalOf(world: World, node: NodeEntity): NodeEntity | undefined {
  checkNode(world, node)
  return displayCopies(world).originalOf.get(node)
}

/** The display copies of a plant, oldest first. */
export function copiesOf(world: World, plant: NodeEntity): NodeEntity[] {
  checkNode(world, plant)
  return [...(displayCopies(world).ofOriginal.get(plant) ?? [])]
}

/** What to tell the user of a file that cannot hold the display copies among some nodes, if there are any. */
export function lostCopies(world: World, nodes: readonly NodeEntity[]): Warning | undefined {
  const { originalOf } = displayCopies(world)
  const count = originalOf.size === 0 ? 0 : nodes.filter((node) => originalOf.has(node)).length
  const cure = 'Write the whole scene as an OPS, which holds them, or make real plants with clone.'
  return count === 0 ? undefined : { code: 'left-out', message: `Left out: ${count} display copies. ${cure}` }
}

/** What to tell the user of light in a world that has display copies. */
export function unlitCopies(world: World): Warning[] {
  const message =
    'Display copies take no light and cast no shade. For neighbours that do, use clone or a periodic plot.'
  return displayCopies(world).originalOf.size === 0 ? [] : [{ code: 'display-copies', message }]
}
