import { PhytomerError } from './error.ts'

/** Refuses options that are not an object, or that have a key outside `known`. */
export function checkOptions(caller: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new PhytomerError('bad-option', `${caller} takes its options as an object, not as ${String(options)}.`)
  }
  for (const name in options) {
    if (known.includes(name)) continue
    throw new PhytomerError('unknown-option', `${caller} has no option "${name}". It has ${known.join(', ')}.`)
  }
}

/** The entry of a table of choices that an option names. */
export function choose<Entry>(option: string, name: string, choices: Readonly<Record<string, Entry>>): Entry {
  if (Object.hasOwn(choices, name)) return choices[name]
  const names = Object.keys(choices).join(', ')
  throw new PhytomerError('bad-option', `The ${option} cannot be "${String(name)}". Use one of ${names}.`)
}

export type OneOrMany<Item> = Item | readonly Item[]

export function listOf<Item>(items: OneOrMany<Item>): readonly Item[] {
  return Array.isArray(items) ? items : [items as Item]
}
