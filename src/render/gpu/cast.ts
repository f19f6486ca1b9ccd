import type { ReadonlyMat4 } from 'gl-matrix'
import { NONE } from '../../components/nodes.ts'
import { layOutCards } from '../detail/cards.ts'
import {
  AS_IMPOSTOR,
  CULLED,
  chooseLevels,
  hasImpostors,
  isLarge,
  levelOfPixel,
  texelOf,
} from '../detail/plant-levels.ts'
import { groupsOf } from '../stage/stage.ts'
import { ImpostorAtlas } from './impostor-atlas.ts'
import { type Listing, type ListUse, listingAt } from './listings.ts'
import { type Gpu, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'

/** What one view of a shot draws. With no listing, it is every organ of the stage as it is. */
export interface Cast {
  readonly listing?: Listing
  /** `CARD_SIZE` numbers for each impostor. */
  readonly cards: Float32Array
}

const WHOLE_STAGE: Cast = { cards: new Float32Array(0) }
/** Of the scene's height, in the strongest wind. */
const MOST_SWAY = 0.15
/** Texels of the shadow map in the finest detail of a plant that is seen only by its shadow. */
const SHADOW_COARSENESS = 2

const createAtlas = (gpu: Gpu): ImpostorAtlas => new ImpostorAtlas(gpu)

/** The level of each plant and copy in a picture `rows` pixels high; none if the whole stage is to be drawn. */
function levelsIn(shot: Shot, worldToClip: ReadonlyMat4, rows: number, takesImpostors: boolean): Int8Array | undefined {
  const { stage, scene, bounds } = shot
  const hasLevels = scene.detailLevels && isLarge(stage)
  if (!hasLevels && stage.originals.length === 0) return undefined
  const sway = MOST_SWAY * scene.wind * (bounds.max[2] - bounds.min[2])
  const levels = chooseLevels(stage, {
    worldToClip,
    rows: hasLevels ? rows / scene.coarseness : Infinity,
    sway,
    takesImpostors,
  })
  // An impostor cannot be marked.
  for (const original of stage.originals) {
    const copy = original.nodes.indexOf(scene.highlight ?? NONE)
    const at = groupsOf(stage).count + original.first + copy
    if (copy >= 0 && levels[at] === AS_IMPOSTOR) levels[at] = levelOfPixel(texelOf(original))
  }
  return levels
}

function castOf(gpu: Gpu, shot: Shot, use: ListUse, levels: Int8Array | undefined, eye: readonly number[]): Cast {
  if (!levels) return WHOLE_STAGE
  let { cards } = WHOLE_STAGE
  if (levels.includes(AS_IMPOSTOR)) {
    const atlas = resourceOf(gpu, createAtlas)
    cards = layOutCards(shot.stage, levels, eye, (original, view) => atlas.tileOf(original, view))
    atlas.takePictures(shot)
  }
  return { listing: listingAt(gpu, shot.stage, use, levels), cards }
}

/** What the camera sees. It is the first cast of a frame. */
export function castForCamera(gpu: Gpu, shot: Shot): Cast {
  if (shot.scene.detailLevels && shot.stage.originals.some(hasImpostors)) resourceOf(gpu, createAtlas).prepare(shot)
  return castOf(gpu, shot, 'camera', levelsIn(shot, shot.worldToClip, shot.rows, true), shot.eye)
}

/**
 * What the sun sees, on screen or off. A plant that the camera sees too has the same level for both, or its two
 * shapes would shade each other.
 */
export function castForSun(gpu: Gpu, shot: Shot, seen: Cast, lens: ReadonlyMat4, rows: number, sun: number[]): Cast {
  const seenLevels = seen.listing?.levels ?? []
  const levels = levelsIn(shot, lens, rows / SHADOW_COARSENESS, true)?.map((level, at) =>
    level === CULLED || seenLevels[at] === CULLED ? level : seenLevels[at],
  )
  return castOf(gpu, shot, 'sun', levels, [...sun, 0])
}

/** What a pick sees through a lens of a few pixels. Impostors give way to organs. */
export function castForPick(gpu: Gpu, shot: Shot, lens: ReadonlyMat4, rows: number): Cast {
  return castOf(gpu, shot, 'pick', levelsIn(shot, lens, rows, false), shot.eye)
}
