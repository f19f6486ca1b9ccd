import { centreOf } from '../camera/camera.ts'
import { opacityOf } from '../color/painter.ts'
import type { ListRun } from '../detail/organ-list.ts'
import { projectedAreas } from '../stage/organ-areas.ts'
import { numberOfCopy } from '../stage/originals.ts'
import type { StagedBatch } from '../stage/stage.ts'
import type { BatchTextures } from './batch-textures.ts'
import type { Listing } from './listings.ts'
import type { Primitive } from './mesh-pack.ts'
import { MOST_PACKS, NEARLY_OPAQUE, type Pass } from './organ-passes.ts'
import { specularOf, transmissionOf } from './organ-surface.ts'
import { commandOf, type Gpu, type Props } from './resources.ts'
import type { Shot } from './shot.ts'
import { texturesOf } from './stage-textures.ts'

/**
 * Draws the organs that a pass is for: those of a listing, or else all. `defines` switch on effects whose uniforms the
 * frame holds. A pick numbers organs from 1, in the order of the listing or batch after batch.
 */
export function drawOrgans(gpu: Gpu, shot: Shot, pass: Pass, defines: readonly string[], listing?: Listing): void {
  const texturesOfBatch = texturesOf(gpu, shot.stage)
  const whole = (batch: StagedBatch): ListRun => ({
    batch,
    triangles: batch.mesh.triangles,
    first: 0,
    end: batch.count,
  })
  const drawsOfVariant = new Map<string, Props[]>()
  let firstCode = 1
  for (const run of listing?.runs ?? Array.from(texturesOfBatch.keys(), whole)) {
    const { batch } = run
    const textures = texturesOfBatch.get(batch) as BatchTextures
    const isWanted =
      (batch.hasOpaque && pass.alphaRange[1] > 1) || (batch.hasTranslucent && pass.alphaRange[0] < NEARLY_OPAQUE)
    if (isWanted) {
      const props: Props = { firstCode, ...(listing && describeStretch(batch, textures)) }
      const variant = describeBatch(shot, batch, textures, props).join()
      if (pass.defines.includes('LIT')) describeSurface(shot, batch, textures, props)
      const draws = drawsOfVariant.get(variant) ?? []
      drawsOfVariant.set(variant, draws)
      addDraws(draws, textures, pass.primitive, props, run)
    }
    if (!listing) firstCode += batch.count
  }
  gpu.frame.alphaRange = pass.alphaRange
  const shared = [...pass.defines, ...defines, ...(listing ? describeListing(gpu, shot, listing) : [])]
  for (const [variant, draws] of drawsOfVariant) {
    commandOf(gpu, pass, [...shared, ...variant.split(',').filter(Boolean)])(draws)
  }
}

function describeListing(gpu: Gpu, { stage, scene }: Shot, { texels: { texture } }: Listing): string[] {
  const highlightedCopy =
    scene.highlight === undefined ? -1 : (numberOfCopy(stage.originals, scene.highlight) ?? -2) + 1
  Object.assign(gpu.frame, { organList: texture, organListRows: texture.height, highlightedCopy })
  return stage.originals.length > 0 ? ['LISTED', 'COPIED'] : ['LISTED']
}

/** An enlarged organ grows about its middle. A solid widens along y and z, and a sheet only within its plane. */
function describeStretch({ mesh }: StagedBatch, { pack }: BatchTextures): Props {
  const [x, y, z] = projectedAreas(mesh)
  const widthAxes = !pack.isThin && x < Math.max(y, z) ? [0, 1, 1] : z >= y ? [0, 1, 0] : [0, 0, 1]
  return { meshCentre: centreOf(mesh.bounds), widthAxes }
}

/** Fills in the uniforms that place a batch's organs, and returns the switches that they need. */
function describeBatch(
  { stage, scene, blend }: Shot,
  batch: StagedBatch,
  textures: BatchTextures,
  props: Props,
): string[] {
  const { bounds, material, positions } = batch.mesh
  const defines = batch.hasCurves ? ['CURVED'] : []
  if (batch.isPlain) defines.push('PLAIN')
  if (batch.isPlain && !batch.colors && scene.highlight === undefined) defines.push('ONE_COLOR')
  props.vertices = textures.pack.vertices
  props.grid = textures.grid
  props.poses = textures.poses(stage.revision)
  props.extent = [bounds.min[0], bounds.max[0] - bounds.min[0]]
  props.materialColor = [material.diffuse[0], material.diffuse[1], material.diffuse[2], opacityOf(batch.mesh)]
  if (batch.previous && blend < 1) {
    defines.push('GROWING')
    props.previousPoses = textures.previousPoses(stage.revision)
  }
  if (scene.wind > 0) {
    defines.push('WIND')
    props.feet = textures.feet(stage.revision)
  }
  if (batch.colors) {
    defines.push('PAINTED')
    props.colors = textures.colors()
  }
  if (batch.vertexColors) {
    defines.push('VERTEX_COLORS')
    props.vertexColors = textures.vertexColors()
    props.vertexGrid = [positions.length / 3, textures.vertexColors().height]
  }
  return defines
}

function describeSurface(shot: Shot, batch: StagedBatch, { pack }: BatchTextures, props: Props): void {
  const { scene } = shot
  props.specular = specularOf(batch.mesh)
  props.transmission = transmissionOf(shot, pack.isThin)
  props.highlightedSlot = scene.highlight === undefined ? -1 : batch.nodes.indexOf(scene.highlight)
}

/** Covers a run of slots with whole packs, then with the part of a pack that is left. */
function addDraws(
  draws: Props[],
  { pack }: BatchTextures,
  primitive: Primitive,
  props: Props,
  { triangles, first, end }: ListRun,
): void {
  const { elements, perOrgan } = pack.indices(primitive, triangles)
  for (let slot = first; slot < end; ) {
    const organs = Math.min(pack.organs, end - slot)
    const instances = Math.min(Math.floor((end - slot) / organs), MOST_PACKS)
    draws.push({ ...props, elements, count: organs * perOrgan, instances, slots: [slot, organs] })
    slot += instances * organs
  }
}
