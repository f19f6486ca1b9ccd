/** The keys that a piece of JSON may have. `true` is anything, a list of one shape is a list of those, `*` any key. */
export type Shape = true | readonly [Shape] | { readonly [key: string]: Shape }

/** A record with these keys, each holding anything. */
export function keys(names: string): Record<string, true> {
  return Object.fromEntries(names.split(' ').map((name) => [name, true]))
}

/** Throws at the first key that the shape lacks, so that no part of a case is passed over unseen. */
export function checkShape(value: unknown, shape: Shape, path: string): void {
  if (shape === true) return
  if (typeof value !== 'object' || value === null || Array.isArray(value) !== Array.isArray(shape)) {
    throw new Error(`${path} should be ${Array.isArray(shape) ? 'a list' : 'an object'}.`)
  }
  const parts = new Map<string, Shape>(Array.isArray(shape) ? [['*', shape[0]]] : Object.entries(shape))
  for (const [key, part] of Object.entries(value)) {
    const inner = parts.get(key) ?? parts.get('*')
    if (!inner) throw new Error(`Unknown key "${key}" in ${path}. Known: ${[...parts.keys()].join(', ')}.`)
    checkShape(part, inner, `${path}.${key}`)
  }
}

/** The entry of a table that a case names. */
export function lookUp<Entry>(what: string, name: string, table: Readonly<Record<string, Entry>>): Entry {
  if (Object.hasOwn(table, name)) return table[name]
  throw new Error(`Unknown ${what} "${name}". Known: ${Object.keys(table).join(', ')}.`)
}
