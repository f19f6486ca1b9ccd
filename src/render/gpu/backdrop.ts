import { mat4, vec4 } from 'gl-matrix'
import type { Texture2D } from 'regl'
import type { Color } from '../../geometry/material.ts'
import { axesOf, centreOf, createMatrix } from '../camera/camera.ts'
import { BACKDROP_FRAGMENT, BACKDROP_VERTEX, GROUND_SHADE_FRAGMENT, GROUND_SHADE_VERTEX } from '../shaders/backdrop.ts'
import { commandOf, type Gpu, OVER, type Program, rectangle, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'

const HAZE: Color = [0.955, 0.955, 0.93, 1]
const SKY: Color = [0.7, 0.82, 0.94, 1]
const GRAIN_SIZE = 256
/** In metres. Under a landscape, a pattern as large as the scene would be a blur. */
const COARSEST_GRAIN = 32
const USUAL_HORIZON = 0.45

/** The backdrop is drawn after the organs, so that it costs nothing where they cover it. */
const behindOrgans: Program['state'] = (gpu) => ({
  ...rectangle(gpu),
  blend: OVER,
  depth: { enable: true, mask: false, func: 'lequal' },
})

const BACKDROP: Program = {
  name: 'backdrop',
  vertex: BACKDROP_VERTEX,
  fragment: BACKDROP_FRAGMENT,
  state: behindOrgans,
}
const GROUND_SHADE: Program = {
  name: 'ground shade',
  vertex: GROUND_SHADE_VERTEX,
  fragment: GROUND_SHADE_FRAGMENT,
  state: behindOrgans,
}

/** Lies at its true depth, just in front of a host's own ground. */
const SHADE_ON_HOST: Program = {
  ...GROUND_SHADE,
  name: 'shade on host',
  state: (gpu) => ({ ...behindOrgans(gpu), polygonOffset: { enable: true, offset: { factor: -2, units: -16 } } }),
}

const premultiplied = ([red, green, blue, alpha]: Color): Color => [red * alpha, green * alpha, blue * alpha, alpha]

/** Draws the background, the soil, and the shade on it. `effects` are the switches of the light that is in use. */
export function drawBackdrop(gpu: Gpu, shot: Shot, effects: readonly string[]): void {
  const { scene, bounds, stage, eye } = shot
  const [x, y] = centreOf(bounds)
  const fade = soilFade(shot)
  const isAbove = eye[2] > stage.floor * eye[3]
  Object.assign(gpu.frame, {
    clipToWorld: mat4.invert(createMatrix(), shot.worldToClip) ?? createMatrix(),
    lowColor: premultiplied(scene.background ?? HAZE),
    highColor: premultiplied(scene.background ?? SKY),
    soilColor: scene.ground,
    plotCentre: [x, y, stage.floor],
    soilFade: fade,
    horizon: scene.ground && isAbove ? horizonOf(shot, fade) : USUAL_HORIZON,
  })
  const haze = effects.filter((effect) => effect === 'HAZE')
  if (scene.ground && isAbove) {
    gpu.frame.grain = resourceOf(gpu, createGrain)
    commandOf(gpu, BACKDROP, ['GROUND', ...haze])()
  } else if (scene.background?.[3] !== 0) commandOf(gpu, BACKDROP)()
  const shading: string[] = effects.filter((effect) => effect === 'SHADOWS' || effect === 'OCCLUSION')
  if (shading.length === 0 || !isAbove) return
  gpu.frame.shadeArea = shadeArea(shot)
  shading.push(`SAMPLES ${scene.shadowSamples}`, ...haze)
  if (gpu.isHost) commandOf(gpu, SHADE_ON_HOST, shading)()
  else commandOf(gpu, GROUND_SHADE, [...shading, 'BEHIND_ALL'])()
}

/** Soil runs from under the camera to the far side of the plants, and there turns to haze. From above it has no end. */
function soilFade({ bounds: { min, max }, forward: [x, y] }: Shot): number[] {
  const [width, depth, height] = max.map((most, axis) => most - min[axis])
  const length = Math.max(height, 0.5 * Math.max(width, depth)) + 0.3 * Math.max(width, depth)
  const start = 0.45 * (Math.abs(x) * width + Math.abs(y) * depth)
  const grain = Math.min(0.8 * length, Math.max(COARSEST_GRAIN, height))
  return [x / length, y / length, -start / length, 2 ** Math.round(Math.log2(grain))]
}

/** How far up the picture the soil ends, from 0 to 1. */
function horizonOf({ bounds, stage, worldToClip }: Shot, [x, y, offset]: readonly number[]): number {
  const [centreX, centreY] = centreOf(bounds)
  const reach = (1 - offset) / (x * x + y * y)
  const end = [centreX + reach * x, centreY + reach * y, stage.floor, 1] as const
  const [, up, , w] = vec4.transformMat4([0, 0, 0, 0], end, worldToClip)
  return w > 0 ? Math.min(Math.max(0.5 + (0.5 * up) / w, 0), 0.85) : USUAL_HORIZON
}

/** The least x and y, then the greatest, of the ground that shade can fall on. */
function shadeArea({ scene, bounds: { min, max } }: Shot): number[] {
  const { back: sun } = axesOf(scene.sun)
  const height = max[2] - min[2]
  const margin = 0.6 * height + Math.max(max[0] - min[0], max[1] - min[1]) / 16
  const [x, y] = [0, 1].map((axis) => (-1.15 * height * sun[axis]) / Math.max(sun[2], 0.05))
  return [
    min[0] + Math.min(x, -margin),
    min[1] + Math.min(y, -margin),
    max[0] + Math.max(x, margin),
    max[1] + Math.max(y, margin),
  ]
}

/** Value noise of several sizes, which tiles. */
function createGrain({ regl }: Gpu): Texture2D {
  const sum = new Float32Array(GRAIN_SIZE * GRAIN_SIZE)
  for (let cell = 1; cell <= 32; cell *= 2) {
    const cells = GRAIN_SIZE / cell
    const at = (x: number, y: number): number => {
      const wave = 43758.5453 * Math.sin(12.9898 * (x % cells) + 78.233 * (y % cells) + cell)
      return wave - Math.floor(wave) - 0.5
    }
    for (let texel = 0; texel < sum.length; texel++) {
      const [u, v] = [(texel % GRAIN_SIZE) / cell, Math.floor(texel / GRAIN_SIZE) / cell]
      const [x, y] = [Math.floor(u), Math.floor(v)]
      const low = at(x, y) + (u - x) * (at(x + 1, y) - at(x, y))
      const high = at(x, y + 1) + (u - x) * (at(x + 1, y + 1) - at(x, y + 1))
      sum[texel] += (low + (v - y) * (high - low)) * 0.3 * cell ** -0.3
    }
  }
  const data = Uint8Array.from(sum, (value) => Math.min(Math.max(128 + 255 * value, 0), 255))
  const size = { width: GRAIN_SIZE, height: GRAIN_SIZE }
  return regl.texture({
    ...size,
    data,
    format: 'luminance',
    wrap: 'repeat',
    mag: 'linear',
    min: 'linear mipmap nearest',
  })
}
