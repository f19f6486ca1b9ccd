import type { Regl, Texture2D } from 'regl'
import { CURVE_SAMPLES, CURVE_SIZE } from '../../geometry/organ-shape.ts'
import { CURVES_PER_ROW } from '../shaders/organ-shape.ts'
import { computeSkyLight } from '../stage/sky-light.ts'
import type { Stage, StagedBatch } from '../stage/stage.ts'
import { type BatchTextures, createBatchTextures, createDataTexture } from './batch-textures.ts'
import { type Gpu, type Resource, resourceOf } from './resources.ts'

/** A stage on the GPU. */
interface StageTextures extends Resource {
  stage?: Stage
  revision: number
  readonly batches: Map<StagedBatch, BatchTextures>
  curves?: Texture2D
  curveCount: number
  readonly sky: Texture2D
  skyRevision: number
}

function createStageTextures({ regl }: Gpu): StageTextures {
  return {
    revision: -1,
    batches: new Map(),
    curveCount: 0,
    sky: regl.texture(),
    skyRevision: -1,
    destroy() {
      for (const resource of [...this.batches.values(), this.curves, this.sky]) resource?.destroy()
    },
  }
}

/** Gives each batch that has triangles its place on the GPU, and frees those of batches that have gone. */
export function texturesOf(gpu: Gpu, stage: Stage): ReadonlyMap<StagedBatch, BatchTextures> {
  const kept = resourceOf(gpu, createStageTextures)
  if (kept.stage !== stage) Object.assign(kept, { stage, revision: -1, curveCount: 0, skyRevision: -1 })
  if (kept.revision === stage.revision) return kept.batches
  const wanted = new Set(stage.batches.filter(({ mesh }) => mesh.triangles.length > 0))
  for (const [batch, textures] of kept.batches) {
    if (wanted.delete(batch)) continue
    textures.destroy()
    kept.batches.delete(batch)
  }
  for (const batch of wanted) kept.batches.set(batch, createBatchTextures(gpu.regl, batch))
  if (stage.curveCount > Math.max(kept.curveCount, 1)) {
    uploadCurves(gpu.regl, kept, stage)
    Object.assign(gpu.frame, { curves: kept.curves, curveRows: kept.curves?.height })
  }
  kept.revision = stage.revision
  return kept.batches
}

function uploadCurves(regl: Regl, kept: StageTextures, { curves, curveCount }: Stage): void {
  const width = CURVES_PER_ROW * CURVE_SAMPLES
  const rows = Math.ceil(curveCount / CURVES_PER_ROW)
  if (!kept.curves || kept.curves.height < rows) {
    const longer = createDataTexture(regl, width, 2 ** Math.ceil(Math.log2(rows)), 'float')
    kept.curves?.destroy()
    kept.curves = longer
    kept.curveCount = 0
  }
  const first = Math.floor(kept.curveCount / CURVES_PER_ROW)
  const data = new Float32Array(4 * width * (rows - first))
  data.set(curves.subarray(4 * width * first, curveCount * CURVE_SIZE))
  kept.curves.subimage({ width, height: rows - first, data }, 0, first)
  kept.curveCount = curveCount
}

/** Brings the map of sky light up to date. Call `texturesOf` first. */
export function prepareSkyLight(gpu: Gpu, stage: Stage): void {
  const kept = resourceOf(gpu, createStageTextures)
  if (!stage.bounds || kept.skyRevision === stage.lookRevision) return
  const { bounds, side, shares } = computeSkyLight(stage, stage.bounds)
  kept.sky({ width: side, height: side, data: shares, min: 'linear', mag: 'linear' })
  kept.skyRevision = stage.lookRevision
  const skyScale = bounds.max.map((most, axis) => 1 / (most - bounds.min[axis]))
  Object.assign(gpu.frame, { skyShares: kept.sky, skyOrigin: bounds.min, skyScale })
}
