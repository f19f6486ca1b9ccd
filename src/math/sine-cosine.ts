const STEPS = 256
const STEPS_PER_RADIAN = STEPS / (2 * Math.PI)
/** One step in radians, in two parts. The first is short enough for its multiples to be exact (Cody and Waite 1980). */
const STEP = Math.fround(Math.PI) / (STEPS / 2)
const REST_OF_STEP = (Math.PI - Math.fround(Math.PI) + Math.sin(Math.PI)) / (STEPS / 2)
/** Radians. Beyond it, the two parts are too few. */
const WIDEST = 1e4
const ROUNDER = 1.5 * 2 ** 52

/** By symmetry from the first eighth of a turn, so that each is rounded once and those at right angles are exact. */
function sineOfStep(step: number): number {
  if (step >= STEPS / 2) return 0 - sineOfStep(step - STEPS / 2)
  if (step > STEPS / 4) return sineOfStep(STEPS / 2 - step)
  return step > STEPS / 8 ? Math.cos((STEPS / 4 - step) / STEPS_PER_RADIAN) : Math.sin(step / STEPS_PER_RADIAN)
}

/** A turn and a quarter, since a cosine is the sine a quarter of a turn on. */
const SINES = Float64Array.from({ length: 1.25 * STEPS }, (_, step) => sineOfStep(step))

/** Writes the sine and the cosine of an angle, to within 3 × 10⁻¹⁶, with no call out of compiled code. */
export function sineAndCosine(out: Float64Array, radians: number): void {
  const angle = Math.abs(radians) < WIDEST ? radians : Math.atan2(Math.sin(radians), Math.cos(radians))
  const steps = angle * STEPS_PER_RADIAN + ROUNDER - ROUNDER
  const rest = angle - steps * STEP - steps * REST_OF_STEP
  const square = rest * rest
  const rise = rest - rest * square * (1 / 6 - square * (1 / 120))
  const fall = square * (1 / 2 - square * (1 / 24 - square * (1 / 720)))
  const step = steps & (STEPS - 1)
  const sine = SINES[step]
  const cosine = SINES[step + STEPS / 4]
  out[0] = sine + (cosine * rise - sine * fall)
  out[1] = cosine - (sine * rise + cosine * fall)
}
