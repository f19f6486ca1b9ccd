import { vec3 } from 'gl-matrix'
import type { Binding } from '../binding.ts'
import { DEGREE } from '../conventions.ts'
import { createVector, fromFrame, readAxis, setFrame, TINY, turnAbout, turnAboutOwnAxis, zenithOf } from '../frames.ts'
import type { Pass } from '../pass.ts'
import { or, readNumber } from '../sources.ts'

const heading = createVector()
const side = createVector()

/** The cosine beyond which a heading counts as vertical. */
const VERTICAL = 0.9999999

/** Replaces the frame by one of the organ's azimuth and elevation. Two zeros mean that neither is set. */
export function headByCompass({ organ, space }: Pass, { sources, lengthAxis }: Binding): void {
  const azimuth = or(readNumber(sources.azimuth, organ.row), 0) * DEGREE
  const elevation = or(readNumber(sources.elevation, organ.row), 0) * DEGREE
  if (azimuth === 0 && elevation === 0) return
  const east = Math.cos(azimuth)
  const north = Math.sin(azimuth)
  const level = Math.cos(elevation)
  fromFrame(heading, space, level * east, level * north, Math.sin(elevation))
  setFrame(organ.frame, lengthAxis, heading, fromFrame(side, space, -north, east, 0))
}

/** Lifts the heading by a stiffness angle, which stops at the vertical, or else by the organ's orthotropy. */
export function bendVertically({ organ, up }: Pass, { sources, lengthAxis }: Binding, stiffnessAngle: number): void {
  let lift = or(stiffnessAngle, readNumber(sources.orthotropy, organ.row)) * DEGREE
  if (!lift) return
  readAxis(heading, organ.frame, lengthAxis)
  if (!Number.isNaN(stiffnessAngle)) {
    if (Math.sign(lift) * vec3.dot(heading, up) >= VERTICAL) return
    const zenith = zenithOf(heading, up)
    lift = Math.min(Math.max(lift, zenith - Math.PI), zenith)
  }
  vec3.cross(side, heading, up)
  if (vec3.squaredLength(side) <= TINY * TINY) return
  vec3.normalize(side, side)
  turnAbout(organ.frame, side, lift)
}

/** Turns the organ about the plant's vertical. */
export function deviate({ organ, up }: Pass, { sources }: Binding): void {
  const deviation = readNumber(sources.deviation, organ.row)
  if (deviation) turnAbout(organ.frame, up, deviation * DEGREE)
}

export function turnByEulerAngles({ organ }: Pass, { eulers }: Binding): void {
  for (const { source, axis, radiansPerUnit } of eulers) {
    const angle = readNumber(source, organ.row)
    if (angle) turnAboutOwnAxis(organ.frame, axis, angle * radiansPerUnit)
  }
}
