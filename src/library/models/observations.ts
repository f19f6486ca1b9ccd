import { PhytomerError } from '../../index.ts'

/** Measurements by variable, one value a row. The `values` of a simulation's outputs will do. */
export type Observations = Readonly<Record<string, ArrayLike<unknown>>>

export function refuseFit(model: string, cause: string): never {
  throw new PhytomerError('bad-observations', `${model}.fit: ${cause}`)
}

/** The named columns as rows of finite numbers. */
export function rowsOf<Name extends string>(
  model: string,
  observations: Observations,
  names: readonly Name[],
): Record<Name, number>[] {
  const lacking = names.find((name) => !(observations?.[name]?.length > 0))
  if (lacking) refuseFit(model, `there are no values of ${lacking}. Give the columns ${names.join(', ')}.`)
  const lengths = names.map((name) => observations[name].length)
  if (new Set(lengths).size > 1) {
    refuseFit(model, `${names.join(', ')} have ${lengths.join(', ')} values. Give as many of each.`)
  }
  return Array.from({ length: lengths[0] }, (_, row) => {
    const bad = names.find((name) => !Number.isFinite(observations[name][row]))
    if (bad) refuseFit(model, `${bad} is ${observations[bad][row]} in row ${row + 1}. Correct or remove that row.`)
    return Object.fromEntries(names.map((name) => [name, observations[name][row]])) as Record<Name, number>
  })
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length
}
