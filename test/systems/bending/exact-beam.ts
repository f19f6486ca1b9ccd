import { finalAngle } from 'phytomer'

const STEPS = 400
const HANGING_GAP = Math.PI / 360

/** The tip's angle for a mesh: the final angle to a fine threshold, eased to half a degree short of hanging. */
function tipAngleOf(initialAngle: number, softness: number, tapering: number): number {
  const beam = { modulus: 1 / softness, initialAngle, tapering, lengthScale: 1 }
  const gap = Math.PI - finalAngle(beam, { stepTest: 'count', threshold: 1e-6 })
  return Math.PI - Math.hypot(gap, HANGING_GAP * Math.sqrt(1 - (gap / (Math.PI - initialAngle)) ** 2))
}

/**
 * The centre line of an unrounded beam of length 1, as [forward, downward] at `count` evenly spaced points. It integrates
 * dθ/dx ∝ √(cos θ − cos Θ) / (1 − (1 − τ)x)² without the code that makes curves.
 */
export function exactCentreLine(initialAngle: number, softness: number, tapering: number, count: number): number[][] {
  const tipAngle = tipAngleOf(initialAngle, softness, tapering)
  const deflection = tipAngle - initialAngle
  if (!(deflection > 0)) return Array.from({ length: count }, (_, at) => [at / (count - 1), 0])
  const turnAt = (step: number) => deflection * Math.sin((Math.PI / 2) * (step / STEPS))
  const arcs = [0]
  for (let step = 0; step < STEPS; step++) {
    const left = deflection - turnAt(step + 0.5)
    const moment = 2 * Math.sin(tipAngle - left / 2) * Math.sin(left / 2)
    arcs.push(arcs[step] + (turnAt(step + 1) - turnAt(step)) / Math.sqrt(moment))
  }
  const positions = arcs.map((arc) => arc / (tapering * arcs[STEPS] + (1 - tapering) * arc))
  let [step, reached, forward, downward] = [0, 0, 0, 0]
  return Array.from({ length: count }, (_, at) => {
    const goal = Math.min(at / (count - 1), positions[STEPS])
    while (reached < goal) {
      const next = Math.min(goal, positions[step + 1])
      const turn = turnAt(step + 0.5)
      forward += (next - reached) * Math.cos(turn)
      downward += (next - reached) * Math.sin(turn)
      reached = next
      if (next === positions[step + 1]) step++
    }
    return [forward, downward]
  })
}
