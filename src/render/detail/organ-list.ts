import { PhytomerError } from '../../error.ts'
import { projectedAreas } from '../stage/organ-areas.ts'
import type { PlantGroups } from '../stage/plant-groups.ts'
import { groupsOf, type Stage, type StagedBatch } from '../stage/stage.ts'
import { type MeshLevel, MOST_MESH_LEVELS, meshLevelsOf } from './mesh-levels.ts'
import { AS_IMPOSTOR, pixelOfLevel } from './plant-levels.ts'

/** Organs smaller than this many square pixels are thinned out. */
const LEAST_AREA = 6
/** In pixels, by which a simplified mesh may stray. */
const MOST_ERROR = 0.6
/** A plant keeps about this many organs, however far it is. */
const FEWEST_ORGANS = 16
/** Organs in one picture: the rows of a texture on any GPU, and half of what a pick can tell apart. */
const MOST_ENTRIES = 2 ** 23

/** Entries of a list that share a batch and a level of its mesh. */
export interface ListRun {
  readonly batch: StagedBatch
  readonly triangles: Uint32Array
  readonly first: number
  readonly end: number
}

/** The organs to draw. */
export interface OrganList {
  /** Four numbers each: the slot, the number of the copy from 1 or else 0, and factors on its length and its width. */
  readonly entries: Float32Array
  readonly runs: readonly ListRun[]
}

/** A plant to be listed: where it stands itself, as copy 0, or in one of its copies. */
export type Showing = readonly [plant: number, copy: number, level: number]

/** The showings of the plants and copies that have meshes to draw, nearest first. */
export function showingsOf(stage: Stage, levels: Int8Array): Showing[] {
  const { count } = groupsOf(stage)
  const showings: Showing[] = []
  for (let plant = 0; plant < count; plant++) if (levels[plant] < AS_IMPOSTOR) showings.push([plant, 0, levels[plant]])
  for (const { plants, nodes, first } of stage.originals) {
    for (let copy = first; copy < first + nodes.length; copy++) {
      const level = levels[count + copy]
      if (level < AS_IMPOSTOR) for (const plant of plants) showings.push([plant, copy + 1, level])
    }
  }
  return showings.sort((a, b) => a[2] - b[2])
}

/** Entries in the order in which they are found, each with its run. */
interface Draft {
  entries: Float32Array
  runs: Int32Array
  length: number
  readonly levelsOf: (batch: number) => MeshLevel[]
  /** For each batch, 1 if its mesh faces along x, and so has no length to keep apart from its width. */
  readonly isEndOn: Uint8Array
}

/**
 * Lists the organs of some plants. Of those too small to be told apart, a share is kept by lot and enlarged, so that
 * the plant keeps its area, and with it its cover and its colour (Cook, Halstead, Planck and Ryu 2007).
 */
export function listOrgans(stage: Stage, showings: readonly Showing[]): OrganList {
  const groups = groupsOf(stage)
  const levels: MeshLevel[][] = stage.batches.map(() => [])
  const draft: Draft = {
    entries: new Float32Array(0),
    runs: new Int32Array(0),
    length: 0,
    levelsOf(batch) {
      if (levels[batch].length === 0) levels[batch] = meshLevelsOf(stage.batches[batch])
      return levels[batch]
    },
    isEndOn: Uint8Array.from(stage.batches, ({ mesh }) => {
      const [x, y, z] = projectedAreas(mesh)
      return Number(x > 2 * Math.max(y, z))
    }),
  }
  for (const showing of showings) addPlant(draft, groups, showing)
  return sortIntoRuns(draft, stage.batches)
}

function addPlant(draft: Draft, groups: PlantGroups, [plant, copy, level]: Showing): void {
  const { starts, areas, sizes, lots, batches, slots } = groups
  reserve(draft, starts[plant + 1] - starts[plant])
  const { entries, runs, isEndOn } = draft
  const pixel = pixelOfLevel(level)
  const leastArea = Math.min(LEAST_AREA * pixel * pixel, groups.totalAreas[plant] / FEWEST_ORGANS)
  const leastSize = Math.sqrt(leastArea)
  let { length } = draft
  for (let organ = starts[plant], end = starts[plant + 1]; organ < end; organ++) {
    if (areas[organ] < lots[organ] * leastArea) continue
    const batch = batches[organ]
    const enlargement = areas[organ] < leastArea && areas[organ] > 0 ? leastArea / areas[organ] : 1
    // A twig that is already longer than a few pixels only widens, so that it does not stick out of the crown.
    const even = Math.sqrt(enlargement)
    const lengthening = isEndOn[batch] ? even : Math.min(Math.max(leastSize / sizes[organ], 1), even) || 1
    const levels = draft.levelsOf(batch)
    let coarse = pixel > 0 ? levels.length - 1 : 0
    while (coarse > 0 && levels[coarse].error * sizes[organ] * lengthening > MOST_ERROR * pixel) coarse--
    entries[4 * length] = slots[organ]
    entries[4 * length + 1] = copy
    entries[4 * length + 2] = lengthening
    entries[4 * length + 3] = (levels[coarse].widening * enlargement) / lengthening
    runs[length++] = batch * MOST_MESH_LEVELS + coarse
  }
  draft.length = length
}

function reserve(draft: Draft, more: number): void {
  const needed = draft.length + more
  if (needed <= draft.runs.length) return
  if (needed > MOST_ENTRIES) {
    const message = `The picture would hold over ${MOST_ENTRIES} organs. Leave detail levels on, or draw fewer plants.`
    throw new PhytomerError('too-large', message)
  }
  const { entries, runs } = draft
  draft.runs = new Int32Array(Math.min(Math.max(2 * needed, 4096), MOST_ENTRIES))
  draft.entries = new Float32Array(4 * draft.runs.length)
  draft.runs.set(runs)
  draft.entries.set(entries)
}

function sortIntoRuns(draft: Draft, batches: readonly StagedBatch[]): OrganList {
  const starts = new Int32Array(batches.length * MOST_MESH_LEVELS + 1)
  for (let at = 0; at < draft.length; at++) starts[draft.runs[at] + 1]++
  const runs: ListRun[] = []
  for (let run = 0; run < starts.length - 1; run++) {
    starts[run + 1] += starts[run]
    if (starts[run + 1] === starts[run]) continue
    const batch = Math.floor(run / MOST_MESH_LEVELS)
    const { triangles } = draft.levelsOf(batch)[run % MOST_MESH_LEVELS]
    runs.push({ batch: batches[batch], triangles, first: starts[run], end: starts[run + 1] })
  }
  const entries = new Float32Array(4 * draft.length)
  for (let at = 0; at < draft.length; at++) {
    const to = 4 * starts[draft.runs[at]]++
    for (let part = 0; part < 4; part++) entries[to + part] = draft.entries[4 * at + part]
  }
  return { entries, runs }
}
