import { PhytomerError } from '../../error.ts'

/** Named settings, each with a default that also fixes its type. */
export type ParameterValues = Record<string, number | string | boolean>

/** The type of parameters whose defaults were written as literals: `8` stands for any number. */
export type Widened<Values> = {
  [Name in keyof Values]: Values[Name] extends number ? number : Values[Name] extends boolean ? boolean : string
}

const FLAGS = new Map([
  ['true', true],
  ['false', false],
])

/** The defaults with some replaced. Text, as from a command line or a URL, is read as the type of the default. */
export function overrideParameters<Values extends ParameterValues>(
  owner: string,
  defaults: Values,
  overrides: Readonly<Record<string, unknown>>,
): Values {
  const values: [string, unknown][] = Object.entries(defaults)
  for (const [name, given] of Object.entries(overrides)) {
    if (!Object.hasOwn(defaults, name)) {
      const known = Object.keys(defaults).join(', ') || 'none'
      throw new PhytomerError('unknown-parameter', `${owner} has no parameter "${name}". It has ${known}.`)
    }
    if (given !== undefined) values.push([name, convert(owner, name, defaults[name], given)])
  }
  return Object.freeze(Object.fromEntries(values)) as Values
}

function convert(owner: string, name: string, fallback: unknown, given: unknown): unknown {
  const value = typeof given === 'string' ? parse(given, fallback) : given
  if (typeof value === typeof fallback && !Number.isNaN(value)) return value
  const wanted = { number: 'a number', boolean: 'true or false' }[typeof fallback as string] ?? 'text'
  throw new PhytomerError('bad-parameter', `${owner}: "${name}" takes ${wanted}, not "${String(given)}".`)
}

function parse(text: string, fallback: unknown): unknown {
  if (typeof fallback === 'boolean') return FLAGS.get(text.toLowerCase())
  if (typeof fallback === 'number') return text.trim() === '' ? undefined : Number(text)
  return text
}
