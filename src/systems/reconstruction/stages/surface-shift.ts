import { vec3 } from 'gl-matrix'
import type { Binding } from '../binding.ts'
import { HEIGHT_AXIS, WIDTH_AXIS } from '../conventions.ts'
import { createVector, readAxis, reject, TINY } from '../frames.ts'
import { bindingOf, nodeAt, type Pass } from '../pass.ts'
import { readNumber, readText } from '../sources.ts'
import { AXIS_BITS, SHIFTED } from '../state.ts'
import { topSize } from './sections.ts'

const heading = createVector()
const outwards = createVector()

function modeOf({ sources }: Binding, row: number): string | undefined {
  return sources.insertionMode.length > 0 ? readText(sources.insertionMode, row)?.trim().toUpperCase() : undefined
}

/** How far, in the plant's unit, a branch stands from its bearer's centre line. */
export function distanceToSurface(pass: Pass, place: number): number {
  const node = nodeAt(pass, place)
  const binding = bindingOf(pass, node)
  const row = pass.world.nodes.row[node]
  const own = readNumber(binding.sources.borderOffset, row)
  return Number.isNaN(own) ? topSize(pass, pass.scratch.parent[place], modeOf(binding, row) !== 'HEIGHT') / 2 : own
}

/** Moves a branch's base from its bearer's centre line out to the surface. */
export function shiftToSurface({ organ, joints }: Pass, binding: Binding): void {
  const mode = modeOf(binding, organ.row)
  if (mode === 'CENTER') return
  const { frame, bearerHeading, node } = organ
  readAxis(heading, frame, binding.lengthAxis)
  if (mode === 'WIDTH' || mode === 'HEIGHT') {
    const bearerAxis = joints.traits[joints.anchor[node]] & AXIS_BITS
    readAxis(outwards, organ.inherited, (mode === 'WIDTH' ? WIDTH_AXIS : HEIGHT_AXIS)[bearerAxis])
    if (vec3.dot(outwards, heading) < -TINY) vec3.negate(outwards, outwards)
  } else {
    const leans = 1 - vec3.dot(heading, bearerHeading) ** 2 > 0.01
    if (leans) vec3.copy(outwards, heading)
    else vec3.negate(outwards, readAxis(outwards, frame, binding.lengthAxis + 2))
    if (Math.abs(vec3.dot(outwards, bearerHeading)) >= 1e-4) reject(outwards, outwards, bearerHeading)
    vec3.normalize(outwards, outwards)
  }
  for (let row = 0; row < 3; row++) joints.shift[4 * node + row] = outwards[row]
  vec3.scaleAndAdd(organ.base, organ.base, outwards, joints.shift[4 * node + 3])
  organ.traits |= SHIFTED
}
