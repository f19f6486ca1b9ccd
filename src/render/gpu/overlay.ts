import { vec4 } from 'gl-matrix'
import type { Texture2D } from 'regl'
import { CHARACTER_WIDTH, FONT, INK, layOutColorBar, paintColorBar } from '../color/color-bar.ts'
import { layOutKey, paintKey } from '../color/key.ts'
import { SPRITE_FRAGMENT, SPRITE_VERTEX } from '../shaders/backdrop.ts'
import type { Stage } from '../stage/stage.ts'
import { commandOf, type Gpu, OVER, type Program, type Resource, rectangle, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'

/** The size of a picture in CSS pixels, and the device pixels in one of them. */
export interface PictureSize {
  readonly width: number
  readonly height: number
  readonly ratio: number
}

/** Something flat that is painted once on a 2D canvas and laid over the picture. Measures are in CSS pixels. */
interface Sprite {
  /** Equal for sprites that look the same. */
  readonly key: string
  readonly left: number
  readonly top: number
  readonly width: number
  readonly height: number
  paint(context: CanvasRenderingContext2D): void
}

/** Between the colour bar and the edge of the picture, in CSS pixels. */
export const BAR_MARGIN = 16
export const LABEL = { width: 220, height: 32 }
const LABEL_FONT = 13

const SPRITE: Program = {
  name: 'sprite',
  vertex: SPRITE_VERTEX,
  fragment: SPRITE_FRAGMENT,
  ownUniforms: ['picture', 'area'],
  state: (gpu) => ({ ...rectangle(gpu), blend: OVER, depth: { enable: false } }),
}

function createSpriteTextures(): Resource & { textures: Map<string, Texture2D> } {
  const textures = new Map<string, Texture2D>()
  return {
    textures,
    destroy() {
      for (const texture of textures.values()) texture.destroy()
    },
  }
}

/** Draws the colour bar and the labels into the picture, so that a saved image has them. */
export function drawOverlay(gpu: Gpu, shot: Shot, size: PictureSize): void {
  const { textures } = resourceOf(gpu, createSpriteTextures)
  const unused = new Set(textures.keys())
  for (const sprite of shot.scene.legend ? [...labelSprites(shot, size), ...cardSprites(shot.stage, size)] : []) {
    const key = `${size.ratio} ${sprite.key}`
    const picture = textures.get(key) ?? paintSprite(gpu, sprite, size.ratio)
    textures.set(key, picture)
    unused.delete(key)
    const left = Math.round(sprite.left * size.ratio)
    const top = Math.round(sprite.top * size.ratio)
    const across = (pixel: number): number => (2 * pixel) / Math.round(size.width * size.ratio) - 1
    const down = (pixel: number): number => 1 - (2 * pixel) / Math.round(size.height * size.ratio)
    const area = [across(left), down(top + picture.height), across(left + picture.width), down(top)]
    commandOf(gpu, SPRITE)({ picture, area })
  }
  for (const key of unused) {
    textures.get(key)?.destroy()
    textures.delete(key)
  }
}

function paintSprite({ regl }: Gpu, sprite: Sprite, ratio: number): Texture2D {
  const canvas = document.createElement('canvas')
  canvas.width = Math.ceil(sprite.width * ratio)
  canvas.height = Math.ceil(sprite.height * ratio)
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D
  context.scale(ratio, ratio)
  sprite.paint(context)
  return regl.texture({ data: canvas, premultiplyAlpha: true })
}

/** @internal The colour bar, or else the key, or neither. */
export function cardSprites({ legend, figure }: Stage, size: PictureSize): Sprite[] {
  const atRight = (card: { width: number; height: number }, paint: Sprite['paint']): Sprite[] => {
    const { width, height } = card
    const place = { left: size.width - width - BAR_MARGIN, top: (size.height - height) / 2 }
    return [{ key: JSON.stringify(card), ...place, width, height, paint }]
  }
  const bar = legend && layOutColorBar(legend, size.height)
  if (bar) return atRight(bar, (context) => paintColorBar(context, bar))
  const key = figure?.key?.length ? layOutKey(figure.key) : undefined
  return key ? atRight(key, (context) => paintKey(context, key)) : []
}

function labelSprites({ stage, worldToClip }: Shot, size: PictureSize): Sprite[] {
  let taken = { x: -Infinity, half: 0 }
  return (stage.figure?.labels ?? []).flatMap(({ text, position }) => {
    const [x, y, , w] = vec4.transformMat4([0, 0, 0, 0], [...position, 1], worldToClip)
    const paint: Sprite['paint'] = (context) => {
      Object.assign(context, {
        font: `600 ${LABEL_FONT}px ${FONT}`,
        fillStyle: INK,
        textAlign: 'center',
        textBaseline: 'middle',
      })
      context.fillText(text, LABEL.width / 2, LABEL.height / 2, LABEL.width)
    }
    const place = { left: (size.width * (1 + x / w) - LABEL.width) / 2, top: (size.height * (1 - y / w)) / 2 }
    // A label that would run into the one before it is left out.
    const half = Math.min(CHARACTER_WIDTH * LABEL_FONT * text.length, LABEL.width) / 2
    if (w <= 0 || Math.abs(place.left - taken.x) < half + taken.half) return []
    taken = { x: place.left, half }
    return [{ key: `label ${text}`, ...place, ...LABEL, paint }]
  })
}
