import { CURVE_SAMPLES, CURVE_SIZE } from './organ-shape.ts'

const STEPS = 64
/** Enough for `meanTurn`, which only has to tell shapes apart. */
const ROUGH_STEPS = 12

const fineArcs = new Float64Array(STEPS + 1)
const roughArcs = new Float64Array(ROUGH_STEPS + 1)

/**
 * The centre line of a tapered beam that turns by `deflection` radians between its base and its tip, as an organ's
 * curve. It follows dθ/dx ∝ √(cos θ − cos Θ) / (1 − (1 − τ)x)², scaled so that θ reaches Θ at the tip.
 * `sense` is −1 to droop towards −z, and 1 towards +z.
 */
export function cantileverCurve(
  initialAngle: number,
  deflection: number,
  tapering: number,
  sense: number,
): Float64Array {
  const arcs = arcsToReach(initialAngle, deflection, fineArcs)
  let step = 0
  const turnAt = (position: number): number => {
    const arc = ((tapering * position) / (1 - (1 - tapering) * position)) * arcs[STEPS]
    while (step < STEPS - 1 && arcs[step + 1] < arc) step++
    return turnOfShare(deflection, (step + (arc - arcs[step]) / (arcs[step + 1] - arcs[step])) / STEPS)
  }
  const curve = new Float64Array(CURVE_SIZE)
  const last = CURVE_SAMPLES - 1
  curve[2] = 1
  for (let sample = 1, at = 4; sample <= last; sample++, at += 4) {
    const midway = turnAt((sample - 0.5) / last)
    const turn = turnAt(sample / last)
    curve[at] = curve[at - 4] + Math.cos(midway) / last
    curve[at + 1] = curve[at - 3] + (sense * Math.sin(midway)) / last
    curve[at + 2] = Math.cos(turn)
    curve[at + 3] = sense * Math.sin(turn)
  }
  return curve
}

/** How far the tangent of `cantileverCurve` has turned from the base, in radians, on average over its length. */
export function meanTurn(initialAngle: number, deflection: number, tapering: number): number {
  const arcs = arcsToReach(initialAngle, deflection, roughArcs)
  let mean = 0
  let before = 0
  for (let step = 1; step <= ROUGH_STEPS; step++) {
    const position = arcs[step] / (tapering * arcs[ROUGH_STEPS] + (1 - tapering) * arcs[step])
    mean += turnOfShare(deflection, (step - 0.5) / ROUGH_STEPS) * (position - before)
    before = position
  }
  return mean
}

/** The turn after a share of the steps. They shrink towards the tip, so that the arc has no singularity to integrate. */
function turnOfShare(deflection: number, share: number): number {
  return deflection * share * (2 - share)
}

/** Writes the arc, to a factor, that a beam of even section needs to reach each step. */
function arcsToReach(initialAngle: number, deflection: number, arcs: Float64Array): Float64Array {
  const steps = arcs.length - 1
  const tipCosine = Math.cos(initialAngle + deflection)
  for (let step = 0; step < steps; step++) {
    const share = (step + 0.5) / steps
    const moment = Math.cos(initialAngle + turnOfShare(deflection, share)) - tipCosine
    arcs[step + 1] = arcs[step] + (1 - share) / Math.sqrt(moment)
  }
  return arcs
}
