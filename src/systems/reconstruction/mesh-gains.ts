import { allocate } from '../../components/memory.ts'
import { stateOf, type World } from '../../components/world.ts'
import { type Team, teamOf } from '../threads/team.ts'

/** The nodes that took each mesh while threads were at work, and that its count of uses does not hold yet. */
interface MeshGains {
  /** By thread, then by mesh number. */
  uses: Int32Array
  /** Cells for each thread. There are enough to keep two threads off one line of cache. */
  room: number
}

const createMeshGains = (): MeshGains => ({ uses: new Int32Array(0), room: 0 })

export function meshGainsOf(world: World): MeshGains {
  return stateOf(world, createMeshGains)
}

/** Call it before threads set to work. */
export function reserveMeshGains(world: World): void {
  const gains = meshGainsOf(world)
  const { length } = world.geometry.meshes
  if (gains.room >= length) return
  gains.room = 2 * length + 64
  gains.uses = allocate(world.memory, Int32Array, (teamOf(world) as Team).size * gains.room)
}

export function noteMeshGain(world: World, mesh: number): void {
  const { uses, room } = meshGainsOf(world)
  uses[(teamOf(world) as Team).thread * room + mesh]++
}

export function countMeshGains(world: World): void {
  const { uses, room } = meshGainsOf(world)
  for (let at = 0; at < uses.length; at++) if (uses[at] > 0) world.geometry.meshUses[at % room] += uses[at]
  uses.fill(0)
}
