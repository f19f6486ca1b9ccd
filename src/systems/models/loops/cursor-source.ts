import { NUMBER } from '../../../components/status.ts'
import type { Access } from '../variables/access.ts'

// The JIT learns about each function separately. So each model gets its own cursor class and its own loop, in which
// its equations and every access to a column are inlined. Accessors are a single load or store, as only the shortest
// functions are inlined without limit. The source holds nothing that a user wrote: names and functions reach it as
// arguments.

/** Accesses of one variant share their source. */
export function variantOf({ readColumn, link, writeColumn, isFlag }: Access): string {
  const width = readColumn?.values.BYTES_PER_ELEMENT ?? 0
  const write = writeColumn === readColumn ? 'same' : (writeColumn?.values.BYTES_PER_ELEMENT ?? 'none')
  return `${width} ${link ? 'linked' : 'own'} ${write} ${isFlag}`
}

/** A start for the cursor's own fields that no variable's name has. */
function freePrefix(accesses: readonly Access[]): string {
  let prefix = '$'
  while (accesses.some(({ name }) => name.startsWith(prefix))) prefix += '$'
  return prefix
}

/** The source that one variable adds to a cursor, and around each call of the model. */
interface Pieces {
  get: string
  set: string
  before?: string
  after?: string
}

/** Names the cursor's field that holds a part of the variable's access, or of the frame's world or table. */
type Field = (path: string) => string

/** Arrays stay as they are during a pass, and every source is known before it. */
function steadyPieces({ readColumn, link, writeColumn, isFlag }: Access, field: Field, at: string, id: number): Pieces {
  const row = link && readColumn ? `this.${field('link.rows')}[${at}]` : at
  const get = readColumn
    ? `this.${field('readColumn.values')}[${row}]${isFlag ? ' === 1' : ''}`
    : `this.${field('reader')}.get()`
  if (!writeColumn) return { get, set: `this.${field('writer')}.set(value)` }
  const column = writeColumn === readColumn ? 'readColumn' : 'writeColumn'
  const values = field(`${column}.values`)
  const [old, now] = [`old${id}`, `cursor.${values}[row]`]
  return {
    get,
    set: `this.${values}[${at}] = value`,
    before: `const ${old} = ${now}`,
    after: `if (cursor.${field(column)}.isPlain !== true && ${now} !== ${old}) {
      if (cursor.${field(`${column}.kinds`)}[row] === ${NUMBER} && ${now} > -Infinity) marks |= cursor.${field(column)}.watch
      else if (${old} === ${old} || ${now} === ${now}) cursor.${field('writer')}.noteChange()
    }`,
  }
}

/**
 * Most changes are of one number for another, in a plant that is already marked. Their marks are gathered and set at
 * once. A variable's writer deals with the other changes, apart from a NaN that stays one.
 */
function markSource(field: Field): string {
  const read = (path: string): string => `cursor.${field(path)}`
  const changes = read('world.nodes.changes')
  return `if (marks !== 0) {
    const node = ${read('table.nodes')}[row]
    if (${changes} === ${read('world.nodes')}.changes
      && (${read('world.plants.changes')}[${read('world.nodes.plant')}[node]] & marks) === marks) ${changes}[node] |= marks
    else frame.mark(marks)
  }`
}

/** A birth may replace an array in the middle of a call, and a newborn has yet to find its sources. */
function structuralPieces({ readColumn, link, isFlag }: Access, field: Field, at: string): Pieces {
  const set = `this.${field('writer')}.set(value)`
  const slowly = `this.${field('reader')}.get()`
  if (!readColumn) return { get: slowly, set }
  const read = (row: string): string => `this.${field('readColumn')}.values[${row}]${isFlag ? ' === 1' : ''}`
  if (!link) return { get: read(at), set }
  const row = `this.${field('link')}.rows[${at}]`
  return { get: `${row} >= 0 ? ${read(row)} : ${slowly}`, set }
}

export interface Sources {
  /** The body of a function of `run` and `names`, which gives the model's cursor class and its ways to be run. */
  readonly kit: string
  /**
   * The body of a function of `FIXED_PASS_NAMES`, which gives two passes over one cursor. Compiled afresh, each is the only
   * closure of its source, so the JIT takes the cursor, its arrays and the parameters for constants.
   */
  readonly fixedPass: string
}

export const FIXED_PASS_NAMES = ['run', 'cursor', 'parameters', 'frame', 'nodes', 'entryOf', 'entry']

export function writeSources(accesses: readonly Access[], isStructural: boolean): Sources {
  const prefix = freePrefix(accesses)
  const frame = `${prefix}frame`
  const fields = new Map<string, string>()
  const fieldOf =
    (index: number): Field =>
    (path) => {
      const source = /^(world|table)\./.test(path) ? `frame.${path}` : `accesses[${index}].${path}`
      if (!fields.has(source)) fields.set(source, prefix + fields.size)
      return fields.get(source) as string
    }
  const piecesOf = isStructural ? structuralPieces : steadyPieces
  const variables = accesses.map((access, index) => piecesOf(access, fieldOf(index), `this.${frame}.row`, index))
  const checks = variables.flatMap(({ after }) => after ?? [])
  const marking = checks.length > 0 ? ['let marks = 0', ...checks, markSource(fieldOf(0))] : []
  const around = (call: string): string =>
    [...variables.flatMap(({ before }) => before ?? []), call, ...marking].join('\n')
  const loop = (skip: string): string => `for (let row = from | 0, end = to | 0; row < end; row++) {
    ${skip && `if (${skip}) continue`}
    frame.row = row
    ${around('run(cursor, parameters, frame)')}
    ${isStructural ? 'frame.afterCall()' : ''}
  }`
  const single = (procedure: string): string => `const frame = cursor.${frame}, row = frame.row
    ${around(`const result = ${procedure}(cursor, parameters, frame)`)}
    return result`
  const properties = variables.map(
    ({ get, set }, index) =>
      `Object.defineProperty(Cursor.prototype, names[${index}], { get() { return ${get} }, set(value) { ${set} } })`,
  )
  const kit = `class Cursor {
  constructor(frame, accesses) {
    this.${frame} = frame
    ${Array.from(fields, ([source, name]) => `this.${name} = ${source}`).join('\n')}
    Object.preventExtensions(this)
  }
}
${properties.join('\n')}
return {
  Cursor,
  pass(cursor, parameters, from, to, isMixed) {
    const frame = cursor.${frame}
    ${loop('isMixed && !frame.includes(row)')}
  },
  call(cursor, parameters) { ${single('run')} },
  ask(cursor, parameters, query) { ${single('query')} },
}`
  const fixedPass = `function whole(from, to) { ${loop('')} }
function mixed(from, to) { ${loop('entryOf[nodes[row]] !== entry')} }
return { whole, mixed }`
  return { kit, fixedPass }
}
