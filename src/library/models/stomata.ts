import { defineModel } from '../../index.ts'
import { INDEPENDENT, LEAF } from './declarations.ts'
import { mean, type Observations, refuseFit, rowsOf } from './observations.ts'

/** Conductance per unit of assimilation. The paper's factor 1.6 is for water vapour, and this is for CO₂. */
function slope(g1: number, Dl: number, Cs: number): number {
  return (1 + g1 / Math.sqrt(Math.max(1e-9, Dl))) / Cs
}

/**
 * Optimal stomatal conductance to CO₂ (Medlyn et al. 2011). `g0` and `gs_min` are in mol m⁻² s⁻¹, so divide a `g0`
 * published for water vapour by 1.57; `g1` is in kPa^½. Its `fit` finds both from the columns `A`, `Ca`, `Dl` and `Gs`.
 */
export const medlyn = defineModel({
  process: 'stomatal_conductance',
  name: 'medlyn',
  parameters: { g0: Number, g1: Number, gs_min: 0.001 },
  inputs: { Dl: { unit: LEAF.Dl.unit }, Cs: { unit: LEAF.Cs.unit }, A: { unit: LEAF.A.unit } },
  outputs: { Gs: LEAF.Gs },
  validSeconds: [60, 6 * 3600],
  ...INDEPENDENT,
  queries: {
    intercept: (_, { g0 }) => g0,
    slope: (leaf, { g1 }) => slope(g1, leaf.Dl, leaf.Cs),
  },
  run(leaf, { g0, g1, gs_min }) {
    leaf.Gs = Math.max(gs_min, g0 + slope(g1, leaf.Dl, leaf.Cs) * leaf.A)
  },
  fit: fitConductance,
})

/** The model is a straight line: Gs − A/Ca = g0 + g1 · A/(Ca √Dl). */
function fitConductance(observations: Observations): { g0: number; g1: number } {
  const rows = rowsOf('medlyn', observations, ['A', 'Ca', 'Dl', 'Gs'])
  const bad = rows.findIndex(({ A, Ca, Dl }) => Ca <= 0 || (A > 0 && Dl <= 0))
  if (bad >= 0) refuseFit('medlyn', `Ca or Dl is not positive in row ${bad + 1}. Correct or remove that row.`)
  const lit = rows.filter(({ A }) => A > 0)
  const x = lit.map(({ A, Ca, Dl }) => A / Ca / Math.sqrt(Dl))
  const y = lit.map(({ A, Ca, Gs }) => Gs - A / Ca)
  if (new Set(x).size < 2) refuseFit('medlyn', 'a line needs two different rows in which A is positive. Give more.')
  const [meanX, meanY] = [mean(x), mean(y)]
  const g1 =
    mean(x.map((value, row) => (value - meanX) * (y[row] - meanY))) / mean(x.map((value) => (value - meanX) ** 2))
  return { g0: meanY - g1 * meanX, g1 }
}
