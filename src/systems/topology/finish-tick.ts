import { removeEntity } from 'bitecs'
import { REMOVED } from '../../components/nodes.ts'
import { compactTable } from '../../components/status.ts'
import type { World } from '../../components/world.ts'

/** A table is compacted once this share of its rows are tombstones, so a death costs a constant on average. */
const TOMBSTONE_SHARE = 0.25

/** Ends a tick: frees what removed nodes still hold. Call it once a frame if you run the systems yourself. */
export function finishTick(world: World): void {
  const [recent, older] = world.heldBack
  if (recent.length === 0 && older.length === 0) return
  const { state } = world.nodes
  for (const entity of older) {
    if (state[entity] !== REMOVED) continue
    state[entity] = 0
    removeEntity(world.ecs, entity)
  }
  older.length = 0
  world.heldBack = [older, recent]
  for (const table of world.status.tables) {
    if (table.tombstones > TOMBSTONE_SHARE * table.length) compactTable(world.memory, table, world.nodes)
  }
}
