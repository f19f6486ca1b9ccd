import { STRUCTURE } from '../../../components/changes.ts'
import type { NodeEntity } from '../../../components/nodes.ts'
import { LOCAL, LOCAL_BUT_ROOT } from '../../../components/plants.ts'
import { setScale } from '../../../components/poses.ts'
import type { World } from '../../../components/world.ts'
import type { EditObserver } from '../../../graph/observers.ts'
import { applySections } from '../apply-sections.ts'
import { beginPass } from '../pass.ts'
import { relate } from '../relations.ts'
import { resolveLengths } from '../stages/lengths.ts'
import { AXIS_BITS, styleOfPlant } from '../state.ts'
import type { Style } from '../style.ts'

/** Has a root's sizes brought up to date before they can be fixed for good in a plant that is not reconstructed. */
export function watchRoots(world: World): EditObserver {
  const observer: EditObserver = { leaving: (node) => settleRoot(world, node) }
  world.observers.push(observer)
  return observer
}

/** Brings a node's sizes up to date if it is the root of a local plant. They follow from all its components, so sweeps leave them. */
export function settleRoot(world: World, node: NodeEntity): void {
  const { plants, poses } = world
  const plant = world.nodes.plant[node]
  if (plants.root[plant] !== node || plants.locality[plant] !== LOCAL_BUT_ROOT) return
  if (plants.changes[plant] & STRUCTURE) return
  plants.locality[plant] = LOCAL
  const pass = beginPass(world, plant, styleOfPlant(world, plant) as Style)
  relate(pass)
  resolveLengths(pass)
  applySections(pass, 0, 1)
  poses.spine[8 * node + 7] = pass.scratch.length[0]
  setScale(poses, node, pass.joints.traits[node] & AXIS_BITS, pass.scale * pass.scratch.length[0])
}
