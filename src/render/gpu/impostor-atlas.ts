import { mat4 } from 'gl-matrix'
import type { Framebuffer2D, Regl, Texture2D } from 'regl'
import { axesOf, createMatrix, viewFrom } from '../camera/camera.ts'
import { bearingOfView, halfHeightIn, VIEWS } from '../detail/cards.ts'
import type { Showing } from '../detail/organ-list.ts'
import { hasImpostors, IMPOSTOR_SIZE, levelOfPixel, texelOf } from '../detail/plant-levels.ts'
import { ATLAS_COLUMNS } from '../shaders/impostor.ts'
import type { Original } from '../stage/originals.ts'
import type { Stage } from '../stage/stage.ts'
import { drawOrgans } from './draw-organs.ts'
import { type Listing, listPlants } from './listings.ts'
import { drawOffscreen } from './offscreen.ts'
import { PASSES } from './organ-passes.ts'
import type { Gpu, Resource } from './resources.ts'
import type { Shot } from './shot.ts'

/** Rows of tiles for each original, which hold its views from six elevations, and for all of them together. */
const ROWS_AN_ORIGINAL = 5
const MOST_ROWS = 25
const LAYERS = [PASSES.impostorColor, PASSES.impostorShape]

/**
 * Unlit pictures of originals: colours in one texture, normals and depths in another, so that a copy is lit by the
 * sun and shaded by its neighbours whichever way it is turned. A picture is taken when a card first needs it.
 */
export class ImpostorAtlas implements Resource {
  readonly #gpu: Gpu
  readonly #layers: { texture: Texture2D; framebuffer: Framebuffer2D }[]
  readonly #depth: ReturnType<Regl['renderbuffer']>
  /** By the original's number times `VIEWS`, plus the view. */
  readonly #tiles = new Map<number, number>()
  #missing: number[] = []
  #used = new Set<number>()
  #stage?: Stage
  #state = ''
  #rows = 0

  constructor(gpu: Gpu) {
    this.#gpu = gpu
    this.#depth = gpu.regl.renderbuffer({ width: 1, height: 1, format: 'depth' })
    this.#layers = LAYERS.map(() => {
      const texture = gpu.regl.texture({ width: 1, height: 1 })
      return { texture, framebuffer: gpu.regl.framebuffer({ color: texture, depth: this.#depth }) }
    })
  }

  /** Begins a frame. Pictures go when the plants change, and when they fill the atlas but are mostly unused. */
  prepare({ stage, scene }: Shot): void {
    const { maxTextureSize } = this.#gpu.regl.limits
    const wanted = ROWS_AN_ORIGINAL * stage.originals.filter(hasImpostors).length
    const rows = Math.min(wanted, MOST_ROWS, Math.floor(maxTextureSize / IMPOSTOR_SIZE))
    const state = [stage.lookRevision, scene.translucency, stage.hasChosenColors, !stage.legend, rows].join()
    const isClogged = this.#isFull() && this.#used.size < 0.8 * this.#tiles.size
    if (stage !== this.#stage || state !== this.#state || isClogged) this.#tiles.clear()
    for (const { framebuffer } of rows === this.#rows ? [] : this.#layers) {
      framebuffer.resize(ATLAS_COLUMNS * IMPOSTOR_SIZE, rows * IMPOSTOR_SIZE)
    }
    this.#stage = stage
    this.#state = state
    this.#rows = rows
    this.#used = new Set()
    const [colors, shapes] = this.#layers.map(({ texture }) => texture)
    Object.assign(this.#gpu.frame, { impostorColors: colors, impostorShapes: shapes, atlasRows: rows })
  }

  /** The tile of one view of an original, if there is room for it. Call `takePictures` before drawing with it. */
  tileOf(original: number, view: number): number | undefined {
    const key = original * VIEWS + view
    if (!this.#tiles.has(key)) {
      if (this.#isFull()) return undefined
      this.#tiles.set(key, this.#tiles.size)
      this.#missing.push(key)
    }
    this.#used.add(key)
    return this.#tiles.get(key)
  }

  takePictures(shot: Shot): void {
    const still = { ...shot, blend: 1, scene: { ...shot.scene, wind: 0, highlight: undefined } }
    let listed: { original: Original; listing: Listing } | undefined
    for (const key of this.#missing.splice(0).sort((a, b) => a - b)) {
      const original = shot.stage.originals[Math.floor(key / VIEWS)]
      if (listed?.original !== original) {
        const showings = Array.from(original.plants, (plant): Showing => [plant, 0, levelOfPixel(texelOf(original))])
        listed = { original, listing: listPlants(this.#gpu, shot.stage, 'impostor', showings) }
      }
      this.#takePicture(still, original, key, listed.listing)
    }
  }

  destroy(): void {
    for (const { texture, framebuffer } of this.#layers) for (const each of [framebuffer, texture]) each.destroy()
    this.#depth.destroy()
  }

  #isFull(): boolean {
    return this.#tiles.size >= this.#rows * ATLAS_COLUMNS
  }

  #takePicture(shot: Shot, original: Original, key: number, listing: Listing): void {
    const gpu = this.#gpu
    const { centre, reach, radius } = original
    const bearing = bearingOfView(key % VIEWS)
    const height = halfHeightIn(original, key % VIEWS)
    const lens = mat4.ortho(createMatrix(), -reach, reach, -height, height, 0, 2 * radius)
    const { right, up, back } = axesOf(bearing)
    gpu.frame.worldToClip = mat4.multiply(lens, lens, viewFrom(bearing, centre, radius))
    gpu.frame.viewAxes = [...right, ...up, ...back]
    const tile = this.#tiles.get(key) as number
    const [x, y] = [tile % ATLAS_COLUMNS, Math.floor(tile / ATLAS_COLUMNS)].map((at) => at * IMPOSTOR_SIZE)
    const defines = shot.stage.hasChosenColors ? ['CHOSEN_COLORS'] : []
    for (const [layer, pass] of LAYERS.entries()) {
      const draw = (): void => drawOrgans(gpu, shot, pass, defines, listing)
      const area = { x, y, width: IMPOSTOR_SIZE, height: IMPOSTOR_SIZE }
      drawOffscreen(gpu, this.#layers[layer].framebuffer, { color: [0, 0, 0, 0], depth: 1 }, draw, area)
    }
  }
}
