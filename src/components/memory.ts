export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array

interface NumberArrayType<T extends NumberArray> {
  new (buffer: ArrayBuffer): T
  readonly BYTES_PER_ELEMENT: number
}

/** Where a world's columns come from. */
export interface Memory {
  /** Whether columns live in buffers that worker threads can share. */
  readonly shared: boolean
  /** Rises whenever a column is added or replaced or rows move, so that whoever holds columns takes them again. */
  layout: number
  /** Set while several threads are at work on the columns, and always on a helper thread. */
  isSplit: boolean
  /** The plants of a run that adds organs, or 0. */
  growers: number
}

/** A column of zeros. */
export function allocate<T extends NumberArray>(memory: Memory, Type: NumberArrayType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT
  return new Type((memory.shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)) as ArrayBuffer)
}

/** A longer copy of a column. Buffers are never resized in place: access through a resizable one is much slower. */
export function lengthen<T extends NumberArray>(memory: Memory, column: T, length: number): T {
  const longer = allocate(memory, column.constructor as unknown as NumberArrayType<T>, length)
  longer.set(column)
  memory.layout++
  return longer
}

/** The capacity reached by doubling `capacity` until it holds `needed`. */
export function doubledToHold(capacity: number, needed: number): number {
  let doubled = Math.max(capacity, 1)
  while (doubled < needed) doubled *= 2
  return doubled
}

const NODES_A_PLANT = 64
const LARGEST_FORECAST = 2 ** 20

/**
 * `doubledToHold`, but what has outgrown two nodes a plant goes straight to a `multiple` of the nodes that are forecast. Each move
 * of a large column has its loops compiled again, whereas room that is never written is not resident.
 */
export function grownToHold({ growers }: Memory, capacity: number, needed: number, multiple: number): number {
  const forecast = needed > 2 * growers ? Math.min(NODES_A_PLANT * growers, LARGEST_FORECAST) : 0
  return doubledToHold(capacity, Math.max(needed, multiple * forecast))
}

/** Lengthens every typed column of a store by the same factor. */
export function lengthenStore(memory: Memory, store: object, factor: number): void {
  const fields = store as Record<string, unknown>
  for (const [name, field] of Object.entries(fields)) {
    if (!ArrayBuffer.isView(field)) continue
    const column = field as NumberArray
    fields[name] = lengthen(memory, column, column.length * factor)
  }
}
