import { NO_MESH } from '../../components/geometry.ts'
import { COMPONENT, NONE, type NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { changedRanges, type InstanceBatch } from '../../systems/instances/buffers.ts'
import type { OrganLinks } from './snapshot.ts'

/** Undrawn ancestors that the search for a bearer passes, which keeps its cost constant on a long bare axis. */
const BEARER_REACH = 8

interface KeptLinks {
  links: OrganLinks
  revision: number
}

const createKeptLinks = (): WeakMap<InstanceBatch, KeptLinks> => new WeakMap()

/** The links of a batch, brought up to date for the pages that have changed. */
export function linksOf(world: World, batch: InstanceBatch, revision: number): OrganLinks {
  const keptOf = stateOf(world, createKeptLinks)
  const room = batch.nodes.length
  let kept = keptOf.get(batch)
  if (kept?.links.ids.length !== room) {
    const links = { ids: new Int32Array(room), bearers: new Int32Array(room), feet: new Float32Array(4 * room) }
    kept = { links, revision: -1 }
    keptOf.set(batch, kept)
  }
  for (const [first, end] of changedRanges(batch, kept.revision)) writeLinks(world, batch, kept.links, first, end)
  kept.revision = revision
  return kept.links
}

function writeLinks(world: World, batch: InstanceBatch, links: OrganLinks, first: number, end: number): void {
  const { id, plant } = world.nodes
  const { placement } = world.plants
  for (let slot = first; slot < end; slot++) {
    const node = batch.nodes[slot]
    links.ids[slot] = id[node]
    links.bearers[slot] = findBearer(world, node)
    for (let axis = 0; axis < 3; axis++) links.feet[4 * slot + axis] = placement[12 * plant[node] + 9 + axis]
    links.feet[4 * slot + 3] = plant[node]
  }
}

/** The nearest drawn ancestor. An undrawn one that is followed or branched from stands for its first component. */
function findBearer({ topology, geometry, nodes }: World, node: NodeEntity): NodeEntity {
  let child = node
  for (let step = 0; step < BEARER_REACH; step++) {
    const parent = topology.parent[child]
    if (parent === NONE || geometry.mesh[parent] !== NO_MESH) return parent
    const first = topology.firstChild[parent]
    const standsIn = nodes.link[child] !== COMPONENT && nodes.link[first] === COMPONENT
    if (standsIn && geometry.mesh[first] !== NO_MESH) return first
    child = parent
  }
  return NONE
}
