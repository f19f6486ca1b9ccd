import type { Bounds } from '../../geometry/mesh.ts'
import { CURVE_SIZE } from '../../geometry/organ-shape.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { changedRanges, INSTANCE_SIZE, PAGE_BITS, PAGE_SIZE } from '../../systems/instances/buffers.ts'
import { opacityOf } from '../color/painter.ts'
import type { Snapshot, SnapshotBatch } from '../snapshot/snapshot.ts'
import { createGrowth, type Growth, recordGrowth } from './growth.ts'
import { measureStage, writeBoxes } from './organ-boxes.ts'
import { floorOfCopies, forEachCopyBox, includeBox, measureOriginals, type Original } from './originals.ts'
import { groupPlants, type PlantGroups } from './plant-groups.ts'

/** The renderer's own copy of a batch, with room for a power of two of organs. Its revisions count showings. */
export interface StagedBatch extends SnapshotBatch {
  /** Six numbers a slot: the least x, y and z of the organ, then the greatest. */
  boxes: Float32Array
  /** While organs are moving: what `data` held for each of them one snapshot earlier. */
  previous?: Float32Array
  /** The revision at which each page of `previous` last changed. */
  previousRevisions: Uint32Array
  colorRevision: number
  hasCurves: boolean
  /** Whether no organ has had a taper, a curve or a colour of its own, so that matrices are all there is to read. */
  isPlain: boolean
  hasOpaque: boolean
  hasTranslucent: boolean
}

/** What a renderer shows. It outlives both the snapshot that it was copied from and a lost WebGL context. */
export interface Stage extends Snapshot {
  batches: StagedBatch[]
  /** The snapshot's own revision. */
  sourceRevision: number
  /** Around the organs that are not hidden; undefined if there is none. */
  bounds?: Bounds
  /** The height of the ground, in metres. */
  floor: number
  growth?: Growth
  /** The plants that have display copies. */
  originals: Original[]
  /** See `groupsOf`. */
  groups?: PlantGroups
  /** The revision at which a pose, a count or a colour last changed. */
  lookRevision: number
}

export function createStage(source = ''): Stage {
  const curves = new Float32Array(0)
  return {
    source,
    revision: 0,
    sourceRevision: -1,
    lookRevision: 0,
    batches: [],
    originals: [],
    curves,
    curveCount: 0,
    floor: 0,
  }
}

/** Copies in what is new in a snapshot. A snapshot of another world, or an older one, starts a new stage. */
export function stageSnapshot(earlier: Stage, snapshot: Snapshot, interpolate: boolean): Stage {
  const follows = earlier.source === snapshot.source && earlier.sourceRevision <= snapshot.revision
  const old = follows ? earlier : createStage(snapshot.source)
  const { legend, figure, hasChosenColors } = snapshot
  const stage: Stage = Object.assign(old, { legend, figure, hasChosenColors })
  if (interpolate && follows) stage.growth ??= createGrowth(stage)
  else stage.growth = undefined
  const batchOfKey = new Map(stage.batches.map((batch) => [batch.key, batch]))
  const hasMoved = stage.sourceRevision !== snapshot.revision
  stage.revision++
  copyCurves(stage, snapshot)
  stage.batches = snapshot.batches.map((batch) => stageBatch(stage, batchOfKey.get(batch.key), batch))
  stage.sourceRevision = snapshot.revision
  if (stage.growth) recordGrowth(stage, stage.growth)
  else for (const batch of stage.batches) batch.previous = undefined
  if (hasMoved || stage.batches.some((batch) => batch.colorRevision === stage.revision)) {
    stage.lookRevision = stage.revision
    Object.assign(stage, measureStage(stage.batches), { groups: undefined })
    stageCopies(stage, snapshot)
  }
  return stage
}

/** A stage's organs by plant. They are sorted on first need, since a small scene has none. */
export function groupsOf(stage: Stage): PlantGroups {
  stage.groups ??= groupPlants(stage.batches)
  return stage.groups
}

function stageCopies(stage: Stage, { copies = [] }: Snapshot): void {
  stage.originals = copies.length > 0 ? measureOriginals(copies, groupsOf(stage), stage.batches) : []
  forEachCopyBox(stage.originals, (box) => includeBox(stage.bounds as Bounds, box, 0))
  stage.floor = floorOfCopies(stage.originals, stage.floor)
}

function copyCurves(stage: Stage, { curves, curveCount }: Snapshot): void {
  if (stage.curves.length < curves.length) {
    stage.curves = new Float32Array(curves.length)
    stage.curveCount = 0
  }
  const from = stage.curveCount * CURVE_SIZE
  stage.curves.set(curves.subarray(from, curveCount * CURVE_SIZE), from)
  stage.curveCount = curveCount
}

export function createBatch(key: number, mesh: ReferenceMesh, count: number): StagedBatch {
  const room = 2 ** Math.ceil(Math.log2(Math.max(count, 1)))
  const pages = Math.ceil(room / PAGE_SIZE)
  return {
    key,
    mesh,
    count,
    data: new Float32Array(room * INSTANCE_SIZE),
    nodes: new Int32Array(room),
    ids: new Int32Array(room),
    bearers: new Int32Array(room),
    feet: new Float32Array(4 * room),
    boxes: new Float32Array(6 * room),
    pageRevisions: new Uint32Array(pages),
    previousRevisions: new Uint32Array(pages),
    colorRevision: 0,
    hasCurves: false,
    isPlain: true,
    hasOpaque: opacityOf(mesh) === 1,
    hasTranslucent: opacityOf(mesh) < 1,
  }
}

function stageBatch(stage: Stage, old: StagedBatch | undefined, source: SnapshotBatch): StagedBatch {
  const batch =
    old && old.nodes.length >= source.count ? old : createBatch(source.key, old?.mesh ?? source.mesh, source.count)
  batch.count = source.count
  for (const [first, end] of changedRanges(source, batch === old ? stage.sourceRevision : -1)) {
    batch.data.set(source.data.subarray(first * INSTANCE_SIZE, end * INSTANCE_SIZE), first * INSTANCE_SIZE)
    batch.feet.set(source.feet.subarray(4 * first, 4 * end), 4 * first)
    for (const name of ['nodes', 'ids', 'bearers'] as const) batch[name].set(source[name].subarray(first, end), first)
    batch.pageRevisions.fill(stage.revision, first >> PAGE_BITS, Math.ceil(end / PAGE_SIZE))
    batch.hasCurves = writeBoxes(batch, stage.curves, first, end) || batch.hasCurves
    batch.isPlain &&= arePlain(batch.data, first, end)
  }
  if (!isSame(batch.colors, source.colors) || !isSame(batch.vertexColors, source.vertexColors)) {
    copyColors(batch, source)
    batch.colorRevision = stage.revision
  }
  return batch
}

function arePlain(data: Float32Array, first: number, end: number): boolean {
  for (let at = first * INSTANCE_SIZE; at < end * INSTANCE_SIZE; at += INSTANCE_SIZE) {
    if (data[at + 12] !== 1 || data[at + 13] !== 1 || data[at + 14] !== 0 || data[at + 15] >= 0) return false
  }
  return true
}

function isSame(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (!a || !b || a.length !== b.length) return a === b
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false
  return true
}

function copyColors(batch: StagedBatch, { colors, vertexColors }: SnapshotBatch): void {
  batch.colors = colors?.slice()
  batch.vertexColors = vertexColors?.slice()
  batch.hasOpaque = !colors && opacityOf(batch.mesh) === 1
  batch.hasTranslucent = !colors && !batch.hasOpaque
  for (let at = 3; colors && at < colors.length; at += 4) {
    if (colors[at] === 255) batch.hasOpaque = true
    else if (colors[at] > 0) batch.hasTranslucent = true
  }
}
