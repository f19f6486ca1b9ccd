import { defaultConstants, defineModel } from '../../index.ts'
import { INDEPENDENT } from './declarations.ts'
import { mean, type Observations, refuseFit, rowsOf } from './observations.ts'

/**
 * Light absorbed by a uniform canopy of extinction coefficient `k`, per m² of ground (Monsi and Saeki 1953). Weather in
 * MJ m⁻² d⁻¹ gives mol m⁻² d⁻¹. Its `fit` finds `k` from the columns `aPPFD`, `LAI` and `Ri_PAR_f`.
 */
export const beerLambert = defineModel({
  process: 'light_interception',
  name: 'beerLambert',
  parameters: { k: Number },
  inputs: { LAI: { unit: 'm² m⁻²' } },
  outputs: { aPPFD: { unit: 'µmol m⁻² s⁻¹' } },
  weather: ['Ri_PAR_f'],
  ...INDEPENDENT,
  run(canopy, { k }, { weather, constants }) {
    canopy.aPPFD = weather.Ri_PAR_f * (1 - Math.exp(-k * canopy.LAI)) * constants.joulesToMicromoles
  },
  fit: fitExtinction,
})

function fitExtinction(
  observations: Observations,
  { joulesToMicromoles }: { readonly joulesToMicromoles: number } = defaultConstants,
): { k: number } {
  const rows = rowsOf('beerLambert', observations, ['aPPFD', 'LAI', 'Ri_PAR_f'])
  const coefficients = rows.map(({ aPPFD, LAI, Ri_PAR_f }, row) => {
    const absorbed = aPPFD / (joulesToMicromoles * Ri_PAR_f)
    if (LAI > 0 && Ri_PAR_f > 0 && absorbed >= 0 && absorbed < 1) return -Math.log(1 - absorbed) / LAI
    return refuseFit(
      'beerLambert',
      `row ${row + 1} has LAI ${LAI} and Ri_PAR_f ${Ri_PAR_f}, and absorbs a share of ${absorbed}. ` +
        'Keep the rows with leaves, with light, and with a share from 0 up to 1.',
    )
  })
  return { k: mean(coefficients) }
}
