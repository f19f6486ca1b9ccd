import { vec3 } from 'gl-matrix'
import { type Bearing, type Point, RADIANS } from '../camera/camera.ts'
import { type Original, placeInCopy, scaleOfCopy } from '../stage/originals.ts'
import { groupsOf, type Stage } from '../stage/stage.ts'
import { AS_IMPOSTOR, levelOfPixel, texelOf } from './plant-levels.ts'

/** Pictures of an original are taken every 30° around it, and every 15° from straight below to straight above. */
const AZIMUTHS = 12
const ELEVATIONS = 13
export const VIEWS = AZIMUTHS * ELEVATIONS

/**
 * Numbers in a card: its centre and its tile; half its width as a vector, and half its depth; half its height as a
 * vector, and the height of its foot.
 */
export const CARD_SIZE = 12

export function bearingOfView(view: number): Bearing {
  const elevation = (180 * Math.floor(view / AZIMUTHS)) / (ELEVATIONS - 1) - 90
  return { azimuth: (360 * (view % AZIMUTHS)) / AZIMUTHS, elevation }
}

function nearestView([x, y, z]: Point): number {
  const around = (Math.round((AZIMUTHS * Math.atan2(y, x)) / (2 * Math.PI)) + AZIMUTHS) % AZIMUTHS
  return around + AZIMUTHS * Math.round((ELEVATIONS - 1) * (Math.asin(Math.min(Math.max(z, -1), 1)) / Math.PI + 0.5))
}

/** Half the height of an original in one of its pictures, in metres. */
export function halfHeightIn({ reach, halfHeight, radius }: Original, view: number): number {
  const elevation = bearingOfView(view).elevation * RADIANS
  return Math.min(halfHeight * Math.cos(elevation) + reach * Math.abs(Math.sin(elevation)), radius)
}

const [centre, back, right, up] = [0, 1, 2, 3].map((): Point => [0, 0, 0])

/**
 * A card that faces the eye for each copy whose level is `AS_IMPOSTOR`. `tileOf` says where a picture is kept; a copy
 * for which it has no room is given a level of meshes instead.
 */
export function layOutCards(
  stage: Stage,
  levels: Int8Array,
  eye: readonly number[],
  tileOf: (original: number, view: number) => number | undefined,
): Float32Array {
  const cards = new Float32Array(CARD_SIZE * levels.reduce((sum, level) => sum + Number(level === AS_IMPOSTOR), 0))
  let at = 0
  for (const [number, original] of stage.originals.entries()) {
    const first = groupsOf(stage).count + original.first
    for (let copy = 0; copy < original.nodes.length; copy++) {
      if (levels[first + copy] !== AS_IMPOSTOR) continue
      const view = faceTheEye(original, copy, eye)
      const tile = tileOf(number, view)
      if (tile === undefined) levels[first + copy] = levelOfPixel(texelOf(original))
      else {
        writeCard(original, copy, view, cards, at)
        cards[at + 3] = tile
        at += CARD_SIZE
      }
    }
  }
  return nearestFirst(cards, at / CARD_SIZE, eye)
}

/** Cards that are drawn later are then mostly hidden, and their pixels need no light. */
function nearestFirst(cards: Float32Array, count: number, [x, y, z, w]: readonly number[]): Float32Array {
  const distances = Float32Array.from({ length: count }, (_, card) => {
    const at = CARD_SIZE * card
    if (w === 0) return -(cards[at] * x + cards[at + 1] * y + cards[at + 2] * z)
    return (cards[at] - x) ** 2 + (cards[at + 1] - y) ** 2 + (cards[at + 2] - z) ** 2
  })
  const order = Int32Array.from(distances, (_, card) => card).sort((a, b) => distances[a] - distances[b])
  const sorted = new Float32Array(CARD_SIZE * count)
  for (let at = 0; at < count; at++) {
    for (let part = 0; part < CARD_SIZE; part++) sorted[CARD_SIZE * at + part] = cards[CARD_SIZE * order[at] + part]
  }
  return sorted
}

/** Sets a copy's centre in the world, and the axes of its card in the space of the original. Returns the nearest view. */
function faceTheEye(original: Original, copy: number, eye: readonly number[]): number {
  const { rows } = original
  vec3.zero(back)
  for (let axis = 0; axis < 3; axis++) {
    centre[axis] = placeInCopy(rows, copy, original.centre, axis)
    const towardsEye = eye[axis] - eye[3] * centre[axis]
    for (let own = 0; own < 3; own++) back[own] += rows[12 * copy + 4 * axis + own] * towardsEye
  }
  vec3.normalize(back, back)
  const azimuth = Math.atan2(back[1], back[0])
  vec3.cross(up, back, vec3.set(right, -Math.sin(azimuth), Math.cos(azimuth), 0))
  return nearestView(back)
}

function writeCard(original: Original, copy: number, view: number, cards: Float32Array, at: number): void {
  const { rows, reach, radius } = original
  const height = halfHeightIn(original, view)
  for (let axis = 0; axis < 3; axis++) {
    const origin = rows[12 * copy + 4 * axis + 3]
    cards[at + axis] = centre[axis]
    cards[at + 4 + axis] = reach * (placeInCopy(rows, copy, right, axis) - origin)
    cards[at + 8 + axis] = height * (placeInCopy(rows, copy, up, axis) - origin)
  }
  cards[at + 7] = radius * scaleOfCopy(rows, copy)
  cards[at + 11] = placeInCopy(rows, copy, original.foot, 2)
}
