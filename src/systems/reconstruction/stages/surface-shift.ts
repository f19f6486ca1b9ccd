import { vec3 } from 'gl-matrix'
import type { NodeEntity } from '../../../components/nodes.ts'
import type { Binding } from '../binding.ts'
import { HEIGHT_AXIS, WIDTH_AXIS } from '../conventions.ts'
import { addScaled, createVector, dot, readAxis, TINY } from '../frames.ts'
import { bindingOf, type Pass } from '../pass.ts'
import { readNumber, readText } from '../sources.ts'
import { AXIS_BITS, SHIFTED } from '../state.ts'
import { localTopSize, resolveSections, topSize } from './sections.ts'

const heading = createVector()
const outwards = createVector()

const [BORDER, CENTER, WIDTH, HEIGHT] = [0, 1, 2, 3]
const MODES = ['BORDER', 'CENTER', 'WIDTH', 'HEIGHT']

/** Most branches have the mode of the one before, which then need not be parsed again. */
const latest: { text: string | undefined; mode: number } = { text: undefined, mode: BORDER }

function modeOf({ sources }: Binding, row: number): number {
  if (sources.insertionMode.length === 0) return BORDER
  const text = readText(sources.insertionMode, row)
  if (text !== latest.text) {
    latest.text = text
    latest.mode = Math.max(BORDER, MODES.indexOf(text?.trim().toUpperCase() ?? ''))
  }
  return latest.mode
}

export function isCentred(binding: Binding, row: number): boolean {
  return modeOf(binding, row) === CENTER
}

/** Notes how far a branch stands from its bearer's centre line. */
export function measureShift(pass: Pass, node: NodeEntity): void {
  const { joints } = pass
  const binding = bindingOf(pass, node)
  const row = pass.world.nodes.row[node]
  const own = readNumber(binding.sources.borderOffset, row)
  const distance = Number.isNaN(own) ? topOfBearer(pass, node, modeOf(binding, row) !== HEIGHT) / 2 : own
  joints.shift[4 * node + 3] = pass.scale * distance
}

function topOfBearer(pass: Pass, node: NodeEntity, isWidth: boolean): number {
  const { anchor, bearer } = pass.joints
  return pass.isLocal ? localTopSize(pass, anchor[node], isWidth) : topSize(pass, bearer[node], isWidth)
}

/** Moves a branch's base from its bearer's centre line out to the surface. */
export function shiftToSurface(pass: Pass, binding: Binding): void {
  const { organ, joints } = pass
  const mode = modeOf(binding, organ.row)
  if (mode === CENTER) return
  const { frame, bearerHeading, node } = organ
  // From now on, the distance follows the sections.
  if ((joints.traits[node] & SHIFTED) === 0) {
    if (!pass.isLocal) resolveSections(pass)
    measureShift(pass, node)
  }
  readAxis(heading, frame, binding.lengthAxis)
  if (mode === BORDER) {
    const leans = 1 - dot(heading, bearerHeading) ** 2 > 0.01
    readAxis(outwards, frame, binding.lengthAxis + (leans ? 0 : 2))
    const along = dot(outwards, bearerHeading)
    if (Math.abs(along) >= 1e-4) addScaled(outwards, bearerHeading, -along)
    const factor = (leans ? 1 : -1) / Math.sqrt(dot(outwards, outwards))
    for (let row = 0; row < 3; row++) outwards[row] *= factor
  } else {
    const bearerAxis = joints.traits[joints.anchor[node]] & AXIS_BITS
    readAxis(outwards, organ.inherited, (mode === WIDTH ? WIDTH_AXIS : HEIGHT_AXIS)[bearerAxis])
    if (dot(outwards, heading) < -TINY) vec3.negate(outwards, outwards)
  }
  for (let row = 0; row < 3; row++) joints.shift[4 * node + row] = outwards[row]
  addScaled(organ.base, outwards, joints.shift[4 * node + 3])
  organ.traits |= SHIFTED
}
