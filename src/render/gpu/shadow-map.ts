import { mat4, vec3 } from 'gl-matrix'
import type { Framebuffer2D, Texture2D } from 'regl'
import { axesOf, cornersOf, createMatrix, viewFrom } from '../camera/camera.ts'
import type { Stage } from '../stage/stage.ts'
import { type Cast, castForSun } from './cast.ts'
import { drawOrgans } from './draw-organs.ts'
import { drawCardDepths } from './impostors.ts'
import type { Listing } from './listings.ts'
import { drawOffscreen } from './offscreen.ts'
import { PASSES } from './organ-passes.ts'
import { type Gpu, type Resource, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'

interface ShadowMap extends Resource {
  readonly depth: Texture2D
  readonly framebuffer: Framebuffer2D
  /** What the map was last drawn of. While neither changes, it is kept. */
  stage?: Stage
  listing?: Listing
  state: string
}

/** The map is this much wider than what it must hold, for the sway of the wind and for its own faded edge. */
const SLACK = 1.14

function createShadowMap({ regl }: Gpu): ShadowMap {
  const depth = regl.texture({ width: 1, height: 1, format: 'depth', type: 'uint32' })
  const framebuffer = regl.framebuffer({ width: 1, height: 1, depth })
  const destroy = (): void => {
    framebuffer.destroy()
    depth.destroy()
  }
  return { depth, framebuffer, state: '', destroy }
}

/** Draws the depth of the organs as the sun sees them, unless the last map still holds. */
export function prepareShadows(gpu: Gpu, shot: Shot, seen: Cast): void {
  const { stage, scene } = shot
  const map = resourceOf(gpu, createShadowMap)
  const size = Math.min(scene.shadowSize, gpu.regl.limits.maxTextureSize)
  const worldToClip = sunLens(shot, size)
  const toUnitCube = mat4.fromRotationTranslationScale(createMatrix(), [0, 0, 0, 1], [0.5, 0.5, 0.5], [0.5, 0.5, 0.5])
  const worldToShadow = mat4.multiply(toUnitCube, toUnitCube, worldToClip)
  const [across, up] = [0, 1].map((row) =>
    Math.hypot(worldToShadow[row], worldToShadow[row + 4], worldToShadow[row + 8]),
  )
  const shadowTexel = 1 / (size * Math.min(across, up))
  Object.assign(gpu.frame, { shadowMap: map.depth, shadowSize: size, shadowTexel, worldToShadow })
  const state = [stage.lookRevision, shot.blend, scene.wind, scene.wind && shot.time, size, worldToClip].join()
  const { listing, cards } = castForSun(gpu, shot, seen, worldToClip, size, axesOf(scene.sun).back)
  if (map.stage === stage && map.state === state && map.listing === listing) return
  map.framebuffer.resize(size, size)
  gpu.frame.worldToClip = worldToClip
  drawOffscreen(gpu, map.framebuffer, { depth: 1 }, () => {
    drawOrgans(gpu, shot, PASSES.depth, [], listing)
    drawCardDepths(gpu, shot, cards)
  })
  Object.assign(map, { stage, listing, state })
}

/** A view from the sun of the whole scene or, where that would be too coarse, of the part in focus. */
function sunLens({ scene, bounds, focus }: Shot, size: number): mat4 {
  const view = viewFrom(scene.sun, [0, 0, 0], 1)
  const corners = cornersOf(bounds).map((corner) => vec3.transformMat4(corner, corner, view))
  const centre = vec3.transformMat4([0, 0, 0], focus.centre, view)
  // Steps in size and whole texels in position keep the edges of shadows still as the camera moves.
  const radius = 2 ** (Math.ceil(2 * Math.log2(focus.radius)) / 2)
  const texel = (2 * SLACK * radius) / size
  const diagonal = vec3.distance(bounds.min, bounds.max)
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const least = Math.min(...corners.map((corner) => corner[axis]))
    const most = Math.max(...corners.map((corner) => corner[axis]))
    const half = Math.max((most - least) / 2, diagonal / 20)
    if (axis === 2 || half <= radius) return { middle: (least + most) / 2, half: SLACK * half }
    const middle = Math.min(Math.max(centre[axis], least + radius), most - radius)
    return { middle: texel * Math.round(middle / texel), half: SLACK * radius }
  })
  const projection = mat4.ortho(
    createMatrix(),
    x.middle - x.half,
    x.middle + x.half,
    y.middle - y.half,
    y.middle + y.half,
    -z.middle - z.half,
    -z.middle + z.half,
  )
  return mat4.multiply(projection, projection, view)
}
