import { vec3 } from 'gl-matrix'
import { PhytomerError } from '../error.ts'
import { type Beam, completeBeam, segmentAngles } from './cantilever.ts'

/** How `cantileverMap` lays a mesh along its beam. */
export interface CantileverMapOptions {
  /** Points along the beam. It is part of the model: more of them bend the beam sooner. Default: 96. */
  samples?: number
  /** Default: 10. */
  integrationSteps?: number
  /** The x that goes to the base. Default: 0. */
  xMin?: number
  /** The x that goes to the tip. Default: the beam's length. */
  xMax?: number
  /** The mesh's y goes along up × tangent. Default: +z. */
  up?: readonly [number, number, number]
}

type Triple = [number, number, number]

interface Section {
  centre: Triple
  side: Triple
  normal: Triple
}

/**
 * A point map that lays x along a bent beam. The beam lies in the xz plane, and leaves the origin at its initial angle
 * from +z.
 */
export function cantileverMap(
  beam: Beam,
  options: CantileverMapOptions = {},
): (point: ArrayLike<number>) => [x: number, y: number, z: number] {
  const { length } = completeBeam(beam)
  const { samples = 96, integrationSteps, xMin = 0, xMax = length, up = [0, 0, 1] } = options
  if (!Number.isInteger(samples) || samples < 2) {
    throw new PhytomerError('bad-beam', `A beam cannot have ${samples} samples. Give a whole number from 2.`)
  }
  const last = samples - 1
  const positions = Array.from({ length: samples }, (_, sample) => sample / last)
  const sections = sweepSections(segmentAngles(beam, positions, { integrationSteps }), length / last, [...up])
  const span = Math.abs(xMax - xMin) > 1e-12 ? xMax - xMin : 1
  return (point) => {
    const place = Math.min(Math.max((point[0] - xMin) / span, 0), 1) * last
    const sample = Math.min(Math.floor(place), last - 1) || 0
    const [from, to] = [sections[sample], sections[sample + 1]]
    const image: Triple = [0, 0, 0]
    vec3.lerp(image, from.centre, to.centre, place - sample)
    vec3.scaleAndAdd(image, image, blendDirections(from.side, to.side, place - sample), point[1])
    vec3.scaleAndAdd(image, image, blendDirections(from.normal, to.normal, place - sample), point[2])
    return image
  }
}

function sweepSections(angles: readonly number[], step: number, up: Triple): Section[] {
  if (vec3.length(up) === 0) up[2] = 1
  vec3.normalize(up, up)
  const sections: Section[] = []
  for (const [sample, angle] of angles.entries()) {
    const before: Section | undefined = sections[sample - 1]
    const section: Section = { centre: [0, 0, 0], side: [0, 0, 0], normal: [0, 0, 0] }
    const { centre, side, normal } = section
    if (before) vec3.scaleAndAdd(centre, before.centre, tangent((angles[sample - 1] + angle) / 2), step)
    vec3.cross(side, up, tangent(angle))
    if (vec3.length(side) > 1e-8) vec3.normalize(side, side)
    else vec3.set(side, 0, 1, 0)
    if (before && vec3.dot(side, before.side) < 0) vec3.negate(side, side)
    vec3.cross(normal, tangent(angle), side)
    sections.push(section)
  }
  return sections
}

function tangent(angle: number): Triple {
  return [Math.sin(angle), 0, Math.cos(angle)]
}

function blendDirections(from: Triple, to: Triple, share: number): Triple {
  const blend: Triple = [0, 0, 0]
  vec3.lerp(blend, from, to, share)
  if (vec3.length(blend) === 0) return from
  vec3.normalize(blend, blend)
  return blend
}
