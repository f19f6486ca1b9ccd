import type { NodeEntity } from '../components/nodes.ts'
import type { Observer, World } from '../components/world.ts'

/** An observer that also carries its system's data over to copies. It is called on the world of the original. */
export interface EditObserver extends Observer {
  /** Called for each node of a clone, parents first, before it is announced. */
  copied?(source: NodeEntity, copy: NodeEntity, into: World): void
  /** The node's pose is about to be copied, or to go with it to another plant. */
  leaving?(node: NodeEntity): void
  /** The plant in slot `to` of `into` has begun as a copy or a part of the one in slot `from`. */
  replanted?(from: number, to: number, into: World): void
}

export function observersOf(world: World): readonly EditObserver[] {
  return world.observers
}

/** Gives a new plant the placement and the settings of an old one. */
export function inheritPlant(world: World, from: number, into: World, to: number): void {
  into.plants.placement.set(world.plants.placement.subarray(12 * from, 12 * from + 12), 12 * to)
  for (const observer of observersOf(world)) observer.replanted?.(from, to, into)
}
