import { PhytomerError } from '../../index.ts'

const RANGES = {
  any: { holds: () => true, wanted: 'that is finite' },
  positive: { holds: (value: number) => value > 0, wanted: 'above 0' },
  notNegative: { holds: (value: number) => value >= 0, wanted: 'of 0 or more' },
  share: { holds: (value: number) => value >= 0 && value < 1, wanted: 'from 0 to under 1' },
  chance: { holds: (value: number) => value >= 0 && value <= 1, wanted: 'from 0 to 1' },
  angle: { holds: (value: number) => value >= 0 && value <= 180, wanted: 'from 0 to 180' },
}

/** The range of each parameter that need not simply be above 0. */
export type Ranges<Values> = { readonly [Name in keyof Values]?: keyof typeof RANGES }

/** Refuses values that no plant could grow with. */
export function checkParameters(
  species: string,
  parameters: Readonly<Record<string, number>>,
  ranges: Ranges<Record<string, number>>,
): void {
  for (const [name, value] of Object.entries(parameters)) {
    const { holds, wanted } = RANGES[ranges[name] ?? 'positive']
    if (Number.isFinite(value) && holds(value)) continue
    throw new PhytomerError('bad-parameter', `${species}: "${name}" takes a number ${wanted}, not ${value}.`)
  }
}
