import type { NodeEntity } from '../../../components/nodes.ts'
import { posedLength, readAxes } from '../../../components/poses.ts'
import { CENTIMETRES_PER_METRE, localFlexion, solveFinalAngle, USUAL_TAPERING } from '../../../geometry/cantilever.ts'
import { DEGREE } from '../conventions.ts'
import { createVector, readAxis, zenithOf } from '../frames.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { relate } from '../relations.ts'
import { or, readFlag, readNumber } from '../sources.ts'
import { AXIS_BITS, BEAM } from '../state.ts'

/** A beam is integrated a centimetre at a time, up to this many: a longer one has lengths in some other unit. */
const MOST_STEPS = 1e6
const HANGING = -180

const heading = createVector()
const axes = new Float64Array(9)

/** The angle, in degrees, by which a node's complex or its own attribute lifts it; NaN if neither does. */
export function stiffnessAngleAt(pass: Pass, place: number, node: NodeEntity): number {
  const own = readNumber(bindingOf(pass, node).sources.stiffnessAngle, pass.world.nodes.row[node])
  return isOnBeam(pass, node) ? or(pass.scratch.beamAngle[place], own) : own
}

export function isOnBeam(pass: Pass, node: NodeEntity): boolean {
  const { owner, traits } = pass.joints
  return !pass.isLocal && owner[node] !== NOWHERE && (traits[nodeAt(pass, owner[node])] & BEAM) !== 0
}

/** Gives the components of a posed complex their angles. Returns whether it has a stiffness or a break at all. */
export function bendComponents(pass: Pass, complex: number): boolean {
  const { beamAngle, firstComponent, nextComponent, componentCount } = pass.scratch
  const node = nodeAt(pass, complex)
  const row = pass.world.nodes.row[node]
  const { sources } = bindingOf(pass, node)
  const stiffness = readFlag(sources.stiffnessApply, row) === false ? 0 : or(readNumber(sources.stiffness, row), 0)
  const broken = readNumber(sources.broken, row)
  if (stiffness === 0 && Number.isNaN(broken)) return false
  relate(pass)
  const count = componentCount[complex]
  if (count === 0) return true
  const bends = stiffness !== 0 && posedLength(pass.world.poses, node) > 0
  if (bends) integrateBeam(pass, complex, stiffness)
  for (let place = firstComponent[complex], rank = 0; place !== NOWHERE; place = nextComponent[place], rank++) {
    if (100 * (rank + 1) > broken * count) beamAngle[place] = HANGING
    else if (!bends) beamAngle[place] = Number.NaN
  }
  return true
}

function integrateBeam(pass: Pass, complex: number, stiffness: number): void {
  const { world, joints, style } = pass
  const { beamAngle, firstComponent, nextComponent, componentCount } = pass.scratch
  const node = nodeAt(pass, complex)
  const row = world.nodes.row[node]
  const { sources } = bindingOf(pass, node)
  const isSingle = style.settings.beamArithmetic === 'float32'
  const centimetres =
    posedLength(world.poses, node) * (style.settings.unit ? CENTIMETRES_PER_METRE * style.metresPerUnit : 1)
  const span = Math.min(isSingle ? Math.fround(centimetres) : centimetres, MOST_STEPS)
  const modulus = Math.abs(stiffness)
  const tapering = or(readNumber(sources.stiffnessTapering, row), USUAL_TAPERING)
  const straightFrom = toShare(or(readNumber(sources.stiffnessStraightening, row), 1))
  readAxis(heading, readAxes(world.poses, node, axes), joints.traits[node] & AXIS_BITS)
  let angle = zenithOf(heading, pass.up)
  const tipAngle = solveFinalAngle(modulus, angle, span, tapering, !isSingle)
  const count = componentCount[complex]
  let step = 0
  for (let place = firstComponent[complex], rank = 0; place !== NOWHERE; place = nextComponent[place], rank++) {
    const end = Math.floor(isSingle ? Math.fround(Math.fround(span * rank) / count) : (span * rank) / count + 1e-9)
    const before = angle
    for (; step < end; step++) {
      const position = step / span
      const weight = position <= straightFrom ? 1 : Math.max(0, 1 - (position - straightFrom) / (1 - straightFrom))
      angle += weight * localFlexion(angle, tipAngle, modulus, tapering, position)
    }
    beamAngle[place] = (Math.sign(stiffness) * (before - angle)) / DEGREE + 0
  }
}

/** A value above 1 is a percentage. */
function toShare(value: number): number {
  return Math.min(Math.max(value > 1 ? value / 100 : value, 0), 1)
}
