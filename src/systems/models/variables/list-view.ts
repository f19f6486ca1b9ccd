import type { NodeEntity } from '../../../components/nodes.ts'
import { PhytomerError } from '../../../error.ts'
import type { List } from '../declaration.ts'
import type { Census } from '../scene/census.ts'
import type { Path } from './paths.ts'

/** Who looks at a list. The lists of one owner are all at the same node. */
export interface ListOwner {
  readonly census: Census
  /** Tells a pass over many nodes that writes only on those nodes from every other such pass; 0 at other times. */
  readonly steadyPass: number
}

const NO_TERMS = new Float64Array(0)
/** The latest sum. A function that is too long to be inlined would put it on the heap to return it. */
export const total = new Float64Array(1)

/** A list that moves from node to node. */
export abstract class ListView implements List {
  protected count = 0
  protected readonly owner: ListOwner
  protected readonly census: Census
  protected readonly path: Path
  private readonly name: string
  private readonly isWritable: boolean
  /** Read through a field, it leaves `sum` short enough to be inlined always. */
  private readonly total = total
  private terms = NO_TERMS

  constructor(owner: ListOwner, path: Path, name: string, isWritable: boolean) {
    this.owner = owner
    this.census = owner.census
    this.path = path
    this.name = name
    this.isWritable = isWritable
  }

  get length(): number {
    return this.count
  }

  /** Shows the list of this node. */
  abstract open(node: NodeEntity): this
  abstract get(index: number): number
  abstract set(index: number, value: number): void
  abstract node(index: number): NodeEntity

  sum(): number {
    this.addUp()
    return this.total[0]
  }

  assign(values: ArrayLike<number>): void {
    if (values.length !== this.length) {
      const message = `"${this.name}" has ${this.length} elements, one for each node, and was given ${values.length}.`
      throw new PhytomerError('bad-index', message)
    }
    for (let index = 0; index < this.length; index++) this.set(index, values[index])
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let index = 0; index < this.length; index++) yield this.get(index)
  }

  /** Hands the elements to `addTerms`. */
  protected addUp(): void {
    const terms = this.roomForTerms()
    for (let index = 0; index < this.length; index++) terms[index] = this.get(index)
    addTerms(terms, 0, this.length)
  }

  protected roomForTerms(): Float64Array {
    if (this.terms.length < this.length) this.terms = new Float64Array(2 * this.length)
    return this.terms
  }

  protected checkIndex(index: number): void {
    if (index >>> 0 !== index || index >= this.length) this.refuseIndex(index)
  }

  protected checkWritable(): void {
    if (!this.isWritable) refuseWrite(this.name)
  }

  private refuseIndex(index: number): never {
    throw new PhytomerError('bad-index', `"${this.name}" has ${this.length} elements, and so none at index ${index}.`)
  }
}

export function refuseWrite(name: string): never {
  throw new PhytomerError('read-only', `"${name}" is an input, and cannot be written. Declare it as an output.`)
}

/** Four running totals, which a processor adds at once. Its result is left in `total`. */
export function addTerms(terms: Float64Array | Float32Array, from: number, to: number): void {
  let a = 0
  let b = 0
  let c = 0
  let d = 0
  let at = from
  for (; at + 3 < to; at += 4) {
    a += terms[at]
    b += terms[at + 1]
    c += terms[at + 2]
    d += terms[at + 3]
  }
  let sum = a + b + c + d
  for (; at < to; at++) sum += terms[at]
  total[0] = sum
}
