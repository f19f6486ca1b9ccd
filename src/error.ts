/** A mistake in the input or in the use of the library. The message says where, what, and what to do. */
export class PhytomerError extends Error {
  override readonly name = 'PhytomerError'
  /** A stable kebab-case name for the kind of mistake, such as `removed-node`. */
  readonly code: string

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

/** Something odd that did not stop the work. */
export interface Warning {
  readonly code: string
  readonly message: string
}
