import { axesOf } from '../camera/camera.ts'
import { drawBackdrop } from './backdrop.ts'
import { type Cast, castForCamera } from './cast.ts'
import { DEPTH_TEXTURE } from './context.ts'
import { drawOrgans } from './draw-organs.ts'
import { drawCards } from './impostors.ts'
import { PASSES } from './organ-passes.ts'
import type { Gpu } from './resources.ts'
import { prepareShadows } from './shadow-map.ts'
import { isLitEvenly, type Shot } from './shot.ts'
import { prepareSkyLight, texturesOf } from './stage-textures.ts'

/** In linear light, as what a white surface that faces each source sends back. */
const DAYLIGHT = {
  sunLight: [1.5, 1.36, 1.08],
  skyLight: [0.42, 0.49, 0.6],
  groundLight: [0.24, 0.2, 0.14],
  shadeDepth: [1, 0.88],
}

/** White and even, so that a colour that stands for a number can be read off the colour bar. */
const EVEN_LIGHT = {
  sunLight: [0.38, 0.38, 0.38],
  skyLight: [0.8, 0.8, 0.8],
  groundLight: [0.6, 0.6, 0.6],
  shadeDepth: [0.8, 0.25],
}

/** In sRGB. What far plants fade to under a sky. */
const AIR = [0.8, 0.87, 0.92]

/** Sets the uniforms that move organs, which every pass needs. */
export function prepareMotion(gpu: Gpu, { stage, scene, bounds, blend, time }: Shot): void {
  texturesOf(gpu, stage)
  const height = Math.max(bounds.max[2] - bounds.min[2], 1e-6)
  Object.assign(gpu.frame, { blend, wind: [scene.wind, time, height, stage.floor] })
}

/** Draws a picture over what the current framebuffer holds, and against its depth. */
export function drawShot(gpu: Gpu, shot: Shot): void {
  const { stage, scene } = shot
  prepareMotion(gpu, shot)
  const cast = castForCamera(gpu, shot)
  const effects = stage.bounds ? prepareEffects(gpu, shot, cast) : []
  Object.assign(gpu.frame, isLitEvenly(stage) ? EVEN_LIGHT : DAYLIGHT, {
    worldToClip: shot.worldToClip,
    eye: shot.eye,
    towardsSun: axesOf(scene.sun).back,
    edgeColor: scene.wireframe,
  })
  drawOrgans(gpu, shot, scene.wireframe ? PASSES.underEdges : PASSES.opaque, effects, cast.listing)
  drawCards(gpu, shot, cast.cards, effects)
  drawBackdrop(gpu, shot, effects)
  drawOrgans(gpu, shot, PASSES.translucent, effects, cast.listing)
  if (scene.wireframe) drawOrgans(gpu, shot, PASSES.edges, [], cast.listing)
}

function prepareEffects(gpu: Gpu, shot: Shot, cast: Cast): string[] {
  const { stage, scene } = shot
  const effects = scene.gloss && !isLitEvenly(stage) ? ['GLOSS'] : []
  if (stage.hasChosenColors) effects.push('CHOSEN_COLORS')
  if (scene.haze) {
    Object.assign(gpu.frame, { haze: [...(scene.background ?? AIR).slice(0, 3), 1 / scene.haze] })
    effects.push('HAZE')
  }
  if (scene.occlusion) {
    prepareSkyLight(gpu, stage)
    effects.push('OCCLUSION')
  }
  if (scene.shadows && gpu.regl.hasExtension(DEPTH_TEXTURE)) {
    prepareShadows(gpu, shot, cast)
    effects.push('SHADOWS')
  }
  return effects
}
