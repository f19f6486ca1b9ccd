import { type Constants, defaultConstants, defineModel, saturationPressure } from '../../index.ts'
import { INDEPENDENT, LEAF } from './declarations.ts'
import { blackBody, type Longwave, longwaveGain } from './longwave.ts'

/** Conductance to heat of one face, m s⁻¹, by forced and free convection (Leuning et al. 1995). */
function boundaryConductance(d: number, wind: number, T: number, Tl: number, constants: Constants): number {
  const grashof = 1.58e8 * d * d * d * Math.abs(Tl - T)
  const diffusivity = constants.heatDiffusivity * (1 + 0.007 * T)
  return 0.003 * Math.sqrt(wind / d) + (0.5 * diffusivity * Math.sqrt(Math.sqrt(grashof))) / d
}

/**
 * The temperature at which a leaf's energy balances, with its photosynthesis and transpiration (Monteith and Unsworth
 * 2013; faces counted as in Schymanski and Or 2017). If `iter` reaches `maxiter`, it has not converged.
 */
export const monteith = defineModel({
  process: 'energy_balance',
  name: 'monteith',
  parameters: {
    /** Faces that exchange heat. */
    a_sh: 2,
    /** Faces with stomata. */
    a_sv: 1,
    /** Of the leaf. */
    emissivity: 0.955,
    maxiter: 10,
    /** The change of temperature that ends the search, K. */
    tolerance: 0.01,
    longwave: 'exchange' as Longwave,
  },
  inputs: {
    /** Absorbed short-wave radiation. */
    Ra_SW_f: { unit: 'W m⁻²' },
    /** Sky seen by both faces together, from 0 to 2. */
    sky_fraction: {},
    /** Width in the wind's direction. */
    d: { unit: 'm' },
  },
  outputs: LEAF,
  weather: ['T', 'P', 'Wind', 'Rh', 'Ca', 'VPD', 'rho', 'gamma', 'Delta', 'emissivity'],
  calls: { photosynthesis: {} },
  validSeconds: [60, 2 * 3600],
  ...INDEPENDENT,
  run(leaf, p, { weather: air, constants, calls }) {
    const { T, Ca, Delta } = air
    const molarDensity = (1000 * air.P) / (constants.gasConstant * (T - constants.absoluteZero))
    const vapourPressure = air.Rh * saturationPressure(T)
    const gain = longwaveGain(p.longwave)
    leaf.Tl = T - 0.2
    leaf.Dl = saturationPressure(leaf.Tl) - vapourPressure
    leaf.Cs = Ca

    for (leaf.iter = 0; leaf.iter < p.maxiter; leaf.iter++) {
      calls.photosynthesis.run()
      const { Tl } = leaf
      leaf.Ra_LW_f =
        leaf.sky_fraction * gain(blackBody(Tl, constants), blackBody(T, constants), p.emissivity, air.emissivity)
      leaf.Rn = leaf.Ra_SW_f + leaf.Ra_LW_f

      const Gbh = boundaryConductance(leaf.d, air.Wind, T, Tl, constants)
      leaf.Gbh = Gbh
      leaf.Gbc = (molarDensity * Gbh) / constants.boundaryHeatOverCO2
      leaf.Cs = Math.min(Ca, Ca - leaf.A / (p.a_sv * leaf.Gbc))

      const vapourResistance =
        1 / (constants.boundaryWaterOverHeat * Gbh) + molarDensity / (constants.stomatalWaterOverCO2 * leaf.Gs)
      const gammaStar = air.gamma * (p.a_sh / p.a_sv) * vapourResistance * Gbh
      const heatTransfer = air.rho * constants.airSpecificHeat * p.a_sh * Gbh
      leaf.lambdaE = (Delta * leaf.Rn + heatTransfer * air.VPD) / (Delta + gammaStar)
      leaf.H = leaf.Rn - leaf.lambdaE

      const balanced = T + leaf.H / heatTransfer
      if (Math.abs(balanced - Tl) <= p.tolerance) break
      leaf.Tl = balanced
      leaf.Dl = saturationPressure(balanced) - vapourPressure
    }
  },
})

/** Water lost, mol m⁻² s⁻¹, from the latent flux `lambdaE` in W m⁻² and the weather's `lambda` in J kg⁻¹. */
export function transpiration(lambdaE: number, lambda: number, constants: Constants = defaultConstants): number {
  return lambdaE / (lambda * constants.waterMolarMass)
}
