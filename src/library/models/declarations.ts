/** The traits of a model whose results follow from its own node and step alone. */
export const INDEPENDENT = { nodeIndependent: true, stepIndependent: true } as const

const total = { policy: 'integrate', reducer: 'durationSum' } as const
const energy = { unit: 'W m⁻²', policy: 'integrate', reducer: 'energy' } as const
const average = { policy: 'aggregate', reducer: 'mean' } as const

/** What the leaf models write, per m² of leaf, with the way in which a slower model reads each. */
export const LEAF = {
  /** Net assimilation. */
  A: { unit: 'µmol m⁻² s⁻¹', ...total },
  /** Stomatal conductance to CO₂. */
  Gs: { unit: 'mol m⁻² s⁻¹', ...total },
  /** Boundary-layer conductance to CO₂. */
  Gbc: { unit: 'mol m⁻² s⁻¹', ...total },
  /** Boundary-layer conductance to heat, of one face. */
  Gbh: { unit: 'm s⁻¹', ...total },
  /** Net radiation. */
  Rn: energy,
  /** Net long-wave radiation. */
  Ra_LW_f: energy,
  /** Sensible heat. */
  H: energy,
  /** Latent heat. */
  lambdaE: energy,
  /** Leaf temperature. */
  Tl: { unit: '°C', ...average },
  /** CO₂ at the leaf's surface. */
  Cs: { unit: 'µmol mol⁻¹', ...average },
  /** CO₂ inside the leaf. */
  Ci: { unit: 'µmol mol⁻¹', ...average },
  /** Vapour pressure difference from leaf to air. */
  Dl: { unit: 'kPa', ...average },
  /** Updates of the leaf's temperature. */
  iter: average,
}
