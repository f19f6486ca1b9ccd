import type { NodeEntity } from '../../../components/nodes.ts'

const NO_NODES: Int32Array = new Int32Array(0)

/** A list of nodes: a stretch of a group's array, or of its own. It is reused from one look-up to the next. */
export class Members {
  nodes = NO_NODES
  start = 0
  length = 0
  private own = NO_NODES

  show(nodes: Int32Array, start: number, length: number): this {
    this.nodes = nodes
    this.start = start
    this.length = length
    return this
  }

  /** Empties the list, for `push` to fill. */
  clear(): this {
    return this.show(this.own, 0, 0)
  }

  push(node: NodeEntity): void {
    if (this.length === this.own.length) {
      this.own = new Int32Array(2 * this.length + 8)
      this.own.set(this.nodes)
      this.nodes = this.own
    }
    this.own[this.length++] = node
  }

  view(): Int32Array {
    return this.nodes.subarray(this.start, this.start + this.length)
  }
}
