import { readFile } from 'node:fs/promises'
import type { World } from '../components/world.ts'
import type { Warning } from '../error.ts'
import type { Checkpoint } from '../io/checkpoint/format.ts'
import { openCheckpoint } from '../io/checkpoint/open-checkpoint.ts'
import { putCheckpoint } from '../io/checkpoint/read-checkpoint.ts'
import { writeCheckpoint } from '../io/checkpoint/write-checkpoint.ts'
import { pathOf } from './load.ts'
import { fileError, writeWhole } from './write-whole.ts'

/** `writeCheckpoint` to a file, which is replaced whole or not at all. */
export async function saveCheckpoint(world: World, path: string | URL): Promise<void> {
  writeWhole(pathOf(path), writeCheckpoint(world))
}

/** `readCheckpoint` from a file. */
export async function loadCheckpoint(world: World, path: string | URL): Promise<Warning[]> {
  const file = pathOf(path)
  return putCheckpoint(world, await openCheckpointFile(file), file)
}

/** @internal */
export async function openCheckpointFile(path: string): Promise<Checkpoint> {
  const bytes = await readFile(path).catch((error) => {
    throw fileError(path, 'read', error)
  })
  return openCheckpoint(bytes, path)
}
