import { CURVE_SAMPLES, CURVE_SIZE } from './organ-shape.ts'

const STEPS = 64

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
  const arcs = arcsToReach(initialAngle, deflection)
  const turnAt = (position: number): number => {
    const arc = ((tapering * position) / (1 - (1 - tapering) * position)) * arcs[STEPS]
    let step = 0
    while (step < STEPS - 1 && arcs[step + 1] < arc) step++
    return turnOfStep(deflection, step + (arc - arcs[step]) / (arcs[step + 1] - arcs[step]))
  }
  const curve = new Float64Array(CURVE_SIZE)
  const last = CURVE_SAMPLES - 1
  for (let sample = 0, at = 0; sample <= last; sample++, at += 4) {
    const turn = turnAt(sample / last)
    curve[at + 2] = Math.cos(turn)
    curve[at + 3] = sense * Math.sin(turn)
    if (sample === 0) continue
    const midway = turnAt((sample - 0.5) / last)
    curve[at] = curve[at - 4] + Math.cos(midway) / last
    curve[at + 1] = curve[at - 3] + (sense * Math.sin(midway)) / last
  }
  return curve
}

/** Steps shrink towards the tip, where the curvature vanishes, so that the arc has no singularity to integrate. */
function turnOfStep(deflection: number, step: number): number {
  return deflection * (1 - (1 - step / STEPS) ** 2)
}

/** The arc, to a factor, that a beam of even section needs to reach each step. */
function arcsToReach(initialAngle: number, deflection: number): Float64Array {
  const arcs = new Float64Array(STEPS + 1)
  const tipCosine = Math.cos(initialAngle + deflection)
  for (let step = 0; step < STEPS; step++) {
    const moment = Math.cos(initialAngle + turnOfStep(deflection, step + 0.5)) - tipCosine
    const turn = turnOfStep(deflection, step + 1) - turnOfStep(deflection, step)
    arcs[step + 1] = arcs[step] + turn / Math.sqrt(moment)
  }
  return arcs
}
