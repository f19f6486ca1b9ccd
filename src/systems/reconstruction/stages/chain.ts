import { SUCCESSOR } from '../../../components/nodes.ts'
import { bendAcross, CENTIMETRES_PER_METRE, STEPS_PER_SEGMENT, solveFinalAngle } from '../../../geometry/cantilever.ts'
import { type Binding, type Cantilever, readParameter } from '../binding.ts'
import { DEGREE } from '../conventions.ts'
import { createVector, readAxis, zenithOf } from '../frames.ts'
import { bindingOf, NOWHERE, nodeAt, type Pass } from '../pass.ts'
import { RESTLESS } from '../state.ts'

const heading = createVector()

/** Finds the organ that each node lies under, and lists each organ's segments from base to tip. */
export function linkChains(pass: Pass): void {
  const { parent, chainOrgan, firstSegment, nextSegment } = pass.scratch
  for (let place = 0; place < pass.size; place++) {
    const node = nodeAt(pass, place)
    const above = place === 0 ? NOWHERE : chainOrgan[parent[place]]
    // What succeeds an organ lies beyond it, unless it is one of its segments.
    const isBeyond =
      above === parent[place] && pass.world.nodes.link[node] === SUCCESSOR && !isSegment(pass, place, above)
    chainOrgan[place] = bindingOf(pass, node).chain ? place : isBeyond ? NOWHERE : above
    firstSegment[place] = NOWHERE
  }
  for (let place = pass.size - 1; place > 0; place--) {
    const organ = chainOrgan[place]
    if (!isSegment(pass, place, organ)) continue
    nextSegment[place] = firstSegment[organ]
    firstSegment[organ] = place
  }
}

function isSegment(pass: Pass, place: number, organ: number): boolean {
  if (organ === NOWHERE || organ === place) return false
  return bindingOf(pass, nodeAt(pass, organ)).chain?.segments === pass.world.nodes.symbol[nodeAt(pass, place)]
}

/** The degrees by which a cantilever lifts the organ being posed; NaN unless it is a segment of a chain. */
export function chainAngle(pass: Pass, { lengthAxis }: Binding): number {
  const { organ, scratch } = pass
  const holder = scratch.chainOrgan[organ.place]
  if (!isSegment(pass, organ.place, holder)) return Number.NaN
  organ.traits |= RESTLESS
  if (scratch.firstSegment[holder] === organ.place) {
    bendChain(pass, holder, zenithOf(readAxis(heading, organ.frame, lengthAxis), pass.up))
  }
  return scratch.chainAngle[organ.place]
}

/** The segments lie at the sums of their lengths, the first at the beam's base and the last at its tip. */
function bendChain(pass: Pass, holder: number, initialAngle: number): void {
  const { firstSegment, nextSegment, length, chainAngle: angles } = pass.scratch
  const node = nodeAt(pass, holder)
  const row = pass.world.nodes.row[node]
  const cantilever = bindingOf(pass, node).chain as Cantilever
  const modulus = readParameter(cantilever.modulus, row)
  const tapering = readParameter(cantilever.tapering, row)
  let whole = 0
  let lastStart = 0
  for (let place = firstSegment[holder]; place !== NOWHERE; place = nextSegment[place]) {
    lastStart = whole
    whole += Math.abs(length[place])
    angles[place] = 0
  }
  if (lastStart === 0) return
  const span = whole * CENTIMETRES_PER_METRE * pass.style.metresPerUnit
  const tipAngle = solveFinalAngle(modulus, initialAngle, span, tapering, true)
  let angle = initialAngle
  let from = 0
  for (let place = firstSegment[holder]; nextSegment[place] !== NOWHERE; place = nextSegment[place]) {
    const to = from + Math.abs(length[place]) / lastStart
    const bent = bendAcross(angle, tipAngle, modulus, tapering, from, to, STEPS_PER_SEGMENT)
    angles[nextSegment[place]] = (angle - bent) / DEGREE
    angle = bent
    from = to
  }
}
