import { defineModel } from '../../index.ts'
import { INDEPENDENT, LEAF } from './declarations.ts'
import { arrhenius, peakedArrhenius } from './temperature-responses.ts'

/** The temperature at which Rubisco's kinetics were measured, K (Bernacchi et al. 2001). */
const KINETICS_AT = 298.15

/** The smaller root of θJ² − (I + Jmax)·J + I·Jmax = 0, in a form that also holds at θ = 0. */
function electronFlow(I: number, Jmax: number, theta: number): number {
  const sum = I + Jmax
  return sum === 0 ? 0 : (2 * I * Jmax) / (sum + Math.sqrt(Math.max(0, sum * sum - 4 * theta * I * Jmax)))
}

/** The inner CO₂ at which the demand A = V (C − Γ*)/(C + K) − Rd meets the supply A = (g0 + m·A)(Cs − C). */
function innerCO2(V: number, K: number, gammaStar: number, Rd: number, Cs: number, g0: number, m: number): number {
  const u = V - Rd
  const z = V * gammaStar + K * Rd
  const a = g0 + m * u
  const b = (1 - m * Cs) * u + g0 * (K - Cs) - m * z
  const c = -(1 - m * Cs) * z - g0 * K * Cs
  if (a === 0) return -c / b
  const discriminant = b * b - 4 * a * c
  return discriminant < 0 ? 0 : (Math.sqrt(discriminant) - b) / (2 * a)
}

/**
 * C3 photosynthesis (Farquhar, von Caemmerer and Berry 1980), solved together with the stomata (Duursma 2015). It calls
 * any model of `stomatal_conductance` of the form Gs = intercept + slope · A that answers those two queries.
 */
export const fvcb = defineModel({
  process: 'photosynthesis',
  name: 'fvcb',
  parameters: {
    /** Reference temperature, °C. */
    Tr: 25,
    /** At `Tr`, µmol m⁻² s⁻¹: carboxylation, electron transport, day respiration and use of triose phosphate. */
    VcMaxRef: 200,
    JMaxRef: 250,
    RdRef: 0.6,
    TPURef: 9999,
    /** mmol mol⁻¹. */
    O2: 210,
    /** Activation and deactivation energies in J mol⁻¹, and entropies in J mol⁻¹ K⁻¹, of Rd, Jmax and Vcmax. */
    Ea_r: 46_390,
    Ea_j: 29_680,
    Hd_j: 200_000,
    dS_j: 631.88,
    Ea_v: 58_550,
    Hd_v: 200_000,
    dS_v: 629.26,
    /** Electrons per absorbed photon. */
    alpha: 0.425,
    /** Curvature of the response to light. */
    theta: 0.7,
  },
  inputs: { aPPFD: { unit: 'µmol m⁻² s⁻¹' }, Tl: { unit: LEAF.Tl.unit }, Cs: { unit: LEAF.Cs.unit } },
  outputs: { A: LEAF.A, Gs: LEAF.Gs, Ci: LEAF.Ci },
  calls: { stomatal_conductance: { queries: ['intercept', 'slope'] } },
  validSeconds: [60, 6 * 3600],
  ...INDEPENDENT,
  run(leaf, p, { constants, calls: { stomatal_conductance: stomata } }) {
    const { Cs } = leaf
    const T = leaf.Tl - constants.absoluteZero
    const T0 = p.Tr - constants.absoluteZero
    const gammaStar = arrhenius(42.75, 37_830, T, KINETICS_AT, constants)
    const Kc = arrhenius(404.9, 79_430, T, KINETICS_AT, constants)
    const Km = Kc * (1 + p.O2 / arrhenius(278.4, 36_380, T, KINETICS_AT, constants))
    const Vcmax = peakedArrhenius(p.VcMaxRef, p.Ea_v, p.Hd_v, p.dS_v, T, T0, constants)
    const Jmax = peakedArrhenius(p.JMaxRef, p.Ea_j, p.Hd_j, p.dS_j, T, T0, constants)
    const Rd = arrhenius(p.RdRef, p.Ea_r, T, T0, constants)
    const Vj = electronFlow(p.alpha * leaf.aPPFD, Jmax, p.theta) / 4

    const g0 = stomata.intercept()
    const m = stomata.slope()
    const Cj = innerCO2(Vj, 2 * gammaStar, gammaStar, Rd, Cs, g0, m)
    const Cv = innerCO2(Vcmax, Km, gammaStar, Rd, Cs, g0, m)
    // In the dark the root may fall on the pole of the demand, so it is not used.
    const Wj = Vj <= Rd ? 0 : (Vj * (Cj - gammaStar)) / (Cj + 2 * gammaStar)
    const Wv = Cv > 0 && Cv <= Cs ? (Vcmax * (Cv - gammaStar)) / (Cv + Km) : 0

    leaf.A = Math.min(Wv, Wj - Rd < 1e-6 ? 0 : Wj, 3 * p.TPURef) - Rd
    stomata.run()
    leaf.Ci = Math.min(Cs, Cs - leaf.A / leaf.Gs)
  },
})

/** A fixed assimilation `A`, µmol m⁻² s⁻¹. Under `monteith` it lets `Gs` be imposed, as a status or a series. */
export const constantAssimilation = defineModel({
  process: 'photosynthesis',
  name: 'constantAssimilation',
  parameters: { A: 25 },
  outputs: { A: LEAF.A },
  ...INDEPENDENT,
  run(leaf, { A }) {
    leaf.A = A
  },
})
