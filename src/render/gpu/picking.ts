import { mat4 } from 'gl-matrix'
import type { Framebuffer2D } from 'regl'
import { NONE, type NodeEntity } from '../../components/nodes.ts'
import { createMatrix } from '../camera/camera.ts'
import type { ListRun } from '../detail/organ-list.ts'
import type { Stage } from '../stage/stage.ts'
import { castForPick } from './cast.ts'
import { drawOrgans } from './draw-organs.ts'
import type { Listing } from './listings.ts'
import { drawOffscreen } from './offscreen.ts'
import { PASSES } from './organ-passes.ts'
import { type Gpu, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'
import { texturesOf } from './stage-textures.ts'

/** An organ under the pointer. */
export interface PickedOrgan {
  readonly node: NodeEntity
  /** The node's id, which stays valid after the entity has been given to another. */
  readonly id: number
  /** The display copy in which the organ was seen, if it was not seen in its own plant. */
  readonly copy?: { readonly node: NodeEntity; readonly id: number }
}

/** Pixels by which a pick may miss, so that thin stems can be hit. */
const REACH = 4
const SIDE = 2 * REACH + 1

const createTarget = ({ regl }: Gpu): Framebuffer2D => regl.framebuffer({ width: SIDE, height: SIDE, stencil: false })

/** The organ nearest a point, given in pixels from the top left of a picture of this size. */
export function pickOrgan(
  gpu: Gpu,
  shot: Shot,
  x: number,
  y: number,
  [width, height]: readonly number[],
): PickedOrgan | undefined {
  const shift = [(width - 2 * x) / SIDE, (2 * y - height) / SIDE, 0] as const
  const crop = mat4.fromRotationTranslationScale(createMatrix(), [0, 0, 0, 1], shift, [width / SIDE, height / SIDE, 1])
  const pixels = new Uint8Array(4 * SIDE * SIDE)
  const lens = mat4.multiply(crop, crop, shot.worldToClip)
  const { listing } = castForPick(gpu, shot, lens, (SIDE * shot.rows) / height)
  gpu.frame.worldToClip = lens
  drawOffscreen(gpu, resourceOf(gpu, createTarget), { color: [0, 0, 0, 0], depth: 1 }, () => {
    drawOrgans(gpu, shot, PASSES.pick, [], listing)
    gpu.regl.read({ data: pixels })
  })
  let slot = nearestCode(pixels) - 1
  if (listing && slot >= 0) return listedOrgan(shot.stage, listing, slot)
  for (const { count, nodes, ids } of slot < 0 ? [] : texturesOf(gpu, shot.stage).keys()) {
    if (slot < count) return nodes[slot] === NONE ? undefined : { node: nodes[slot], id: ids[slot] }
    slot -= count
  }
  return undefined
}

function listedOrgan({ originals }: Stage, { runs, entries }: Listing, entry: number): PickedOrgan {
  const { batch } = runs.find(({ end }) => entry < end) as ListRun
  const [slot, copy] = [entries[4 * entry], entries[4 * entry + 1] - 1]
  const organ = { node: batch.nodes[slot], id: batch.ids[slot] }
  const original = originals.findLast(({ first }) => first <= copy)
  if (!original) return organ
  return { ...organ, copy: { node: original.nodes[copy - original.first], id: original.ids[copy - original.first] } }
}

/** Organs are numbered from 1; 0 is the background. */
function nearestCode(pixels: Uint8Array): number {
  let nearest = { code: 0, distance: Infinity }
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const code = (pixels[4 * pixel] << 16) | (pixels[4 * pixel + 1] << 8) | pixels[4 * pixel + 2]
    const distance = Math.hypot((pixel % SIDE) - REACH, Math.floor(pixel / SIDE) - REACH)
    if (code > 0 && distance < nearest.distance) nearest = { code, distance }
  }
  return nearest.code
}
