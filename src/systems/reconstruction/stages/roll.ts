import { vec3 } from 'gl-matrix'
import type { Binding } from '../binding.ts'
import { createVector, readAxis, reject, setFrame, TINY } from '../frames.ts'
import type { Pass } from '../pass.ts'
import { readFlag } from '../sources.ts'

const heading = createVector()
const level = createVector()
const raised = createVector()

/** Rolls the organ about its heading: normal up turns its normal skywards, and plagiotropy its side. */
export function rollSkywards({ organ, up }: Pass, { sources, lengthAxis }: Binding): void {
  const normalUp = readFlag(sources.normalUp, organ.row)
  const plagiotropy = readFlag(sources.plagiotropy, organ.row)
  if (!normalUp && !plagiotropy) return
  const { frame } = organ
  vec3.cross(level, readAxis(heading, frame, lengthAxis), up)
  const leans = vec3.length(level) > TINY
  vec3.normalize(level, level)
  if (normalUp && leans && raise(frame, lengthAxis + 2)) {
    pointUp(up)
    vec3.cross(raised, raised, heading)
    setFrame(frame, lengthAxis, heading, raised)
  }
  if (!plagiotropy) return
  if (!leans || !raise(frame, lengthAxis + 1)) readAxis(raised, frame, lengthAxis + 2)
  if (leans) pointUp(up)
  setFrame(frame, lengthAxis, heading, raised)
}

/** Brings an axis into the vertical plane of the heading, unless it is square to that plane. */
function raise(frame: Float64Array, axis: number): boolean {
  const across = Math.abs(vec3.dot(readAxis(raised, frame, axis), level))
  if (across > 0.9999) return false
  if (across >= 1e-4) vec3.scale(raised, raised, 1 / reject(raised, raised, level))
  return true
}

function pointUp(up: Float64Array): void {
  if (vec3.dot(raised, up) < 0) vec3.negate(raised, raised)
}
