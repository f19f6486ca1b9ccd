/** A loop that threads can share. Each thread makes its own, under the same name, over its own view of the world. */
export interface Work<News = unknown> {
  readonly name: string
  /** On the main thread: readies all that helpers cannot, and gives what they must be told. `undefined` keeps the work. */
  announce(): News | undefined
  /** On a helper, which may be late: it must neither read nor write shared memory. */
  receive?(news: News): void
  /** The objects whose shared arrays, numbers and flags helpers need, in the same order on every thread. */
  parts(): readonly object[]
  /** Does the items of a range. While `memory.isSplit` is set, it must allocate no column and give out no number. */
  run(from: number, to: number, thread: number): void
}

/** New values for the fields of the part at an index. */
export type Patch = [part: number, fields: Record<string, unknown>]

/** The symbols of a world in the order of their tables, each with the names of its columns. */
export type Outline = [symbol: string, columns: string[]][]

/** One piece of work, as it is posted to each helper. */
export interface Order {
  readonly name: string
  readonly news: unknown
  readonly outline: Outline | undefined
  readonly patches: readonly Patch[]
  readonly size: number
  readonly chunks: number
  /** The ticket of its first chunk. */
  readonly first: number
}
