import { PhytomerError } from '../error.ts'
import { checkOptions } from '../options.ts'
import { type Constants, resolveConstants } from './constants.ts'
import { byName, RADIATION, type RadiationUnit, type Weather } from './table.ts'

/** The mean flux, W m⁻², that one of each unit stands for. */
export const WATTS: Readonly<Record<RadiationUnit, number>> = { 'W/m2': 1, 'MJ/m2/d': 1e6 / 86_400 }

export function checkRadiationUnit(unit: unknown): asserts unit is RadiationUnit | undefined {
  if (unit === undefined || Object.hasOwn(WATTS, String(unit))) return
  throw new PhytomerError('bad-option', `"${unit}" is not a unit of radiation. Choose W/m2 or MJ/m2/d.`)
}

/** Completes global, PAR and NIR radiation from whichever of them there are. */
function fillBands(columns: Record<string, Float64Array>, parFraction: number): void {
  const { Ri_PAR_f: par, Ri_NIR_f: nir } = columns
  const global =
    columns.Ri_SW_f ??
    columns.Rg?.slice() ??
    par?.map((value, row) => (nir ? value + nir[row] : value / parFraction)) ??
    nir?.map((value) => value / (1 - parFraction))
  if (!global) return
  columns.Ri_SW_f = global
  columns.Ri_PAR_f ??= global.map((value, row) => (nir ? value - nir[row] : value * parFraction))
  columns.Ri_NIR_f ??= global.map((value, row) => value - columns.Ri_PAR_f[row])
}

/**
 * The same weather with its radiation as a mean flux over each step, W m⁻², and with `Ri_SW_f`, `Ri_PAR_f` and
 * `Ri_NIR_f` completed from one another. `radiationUnit` says what the columns hold now; a guess of daily totals
 * adds a warning.
 */
export function withRadiation(
  weather: Weather,
  options: { readonly radiationUnit?: RadiationUnit; readonly constants?: Partial<Constants> } = {},
): Weather {
  checkOptions('withRadiation', options, ['radiationUnit', 'constants'])
  checkRadiationUnit(options.radiationUnit)
  const unit = options.radiationUnit ?? weather.radiationUnit
  const columns = byName(Object.entries(weather.columns))
  for (const name of RADIATION) {
    if (columns[name]) columns[name] = columns[name].map((value) => value * WATTS[unit])
  }
  fillBands(columns, resolveConstants(options.constants).parFraction)
  const warnings = [...weather.warnings]
  if (unit !== 'W/m2' && !options.radiationUnit && weather.radiationGuessed) {
    const message =
      `${weather.metadata.file ?? 'Weather'}: daily radiation stays under 45, so it is taken as MJ m⁻² d⁻¹. ` +
      `If it is in W m⁻², set the option radiationUnit, or the line "#' radiationUnit: W/m2" above the table.`
    warnings.push({ code: 'daily-radiation', message })
  }
  return { ...weather, columns, radiationUnit: 'W/m2', radiationGuessed: false, warnings }
}
