import { createColumn, ensureTable } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { Outline, Patch } from './work.ts'

function isMirrored(value: unknown): boolean {
  if (typeof value === 'number' || typeof value === 'boolean') return true
  return ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer
}

/** Whether an outline has no table or column but those that another starts with. */
function isWithin(part: Outline, whole: Outline): boolean {
  return part.every(
    ([symbol, names], table) => whole[table]?.[0] === symbol && names.every((name, at) => whole[table][1][at] === name),
  )
}

/** What the helpers know of the main thread's world. Only differences are sent, so their compiled loops stay valid. */
export class Mirror {
  private sent = new WeakMap<object, unknown[]>()
  private layout = -1
  private outline: Outline = []

  /** The world's tables and columns, if they are not those that were last sent. */
  newOutline({ memory, status }: World): Outline | undefined {
    if (memory.layout === this.layout) return undefined
    this.layout = memory.layout
    const outline: Outline = status.tables.map(({ symbol, columns }) => [symbol, [...columns.keys()]])
    const before = this.outline
    this.outline = outline
    // Arrays that are sent again are new to a helper, whose loops would all be compiled again.
    if (!isWithin(before, outline)) this.sent = new WeakMap()
    else if (isWithin(outline, before)) return undefined
    return outline
  }

  patchesFor(parts: readonly object[]): Patch[] {
    const patches: Patch[] = []
    parts.forEach((part, index) => {
      const [before, values] = [this.sent.get(part), Object.values(part)]
      if (before && values.every((value, at) => Object.is(value, before[at]))) return
      this.sent.set(part, values)
      const isNews = ([, value]: [string, unknown], at: number): boolean => value !== before?.[at] && isMirrored(value)
      patches.push([index, Object.fromEntries(Object.entries(part).filter(isNews))])
    })
    return patches
  }
}

/** Gives a helper's world the same tables and columns. It keeps the objects that it has, since its models hold them. */
export function followOutline({ memory, status }: World, outline: Outline): void {
  const tables = outline.map(([symbol, names]) => {
    const table = ensureTable(memory, status, symbol)
    const known = new Map(table.columns)
    table.columns.clear()
    table.latest.length = 0
    const empty = { ...table, nodes: new Int32Array(0) }
    for (const name of names) table.columns.set(name, known.get(name) ?? createColumn(memory, empty, name, 0))
    return table
  })
  status.tables.splice(0, Infinity, ...tables)
  memory.layout++
}

export function applyPatches({ memory }: World, parts: readonly object[], patches: readonly Patch[]): void {
  for (const [index, fields] of patches) {
    Object.assign(parts[index], fields)
    if (Object.values(fields).some(ArrayBuffer.isView)) memory.layout++
  }
}
