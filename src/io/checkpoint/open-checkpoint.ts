import { PhytomerError } from '../../error.ts'
import { damaged, unpack } from './container.ts'
import { type Checkpoint, NOTHING } from './format.ts'

/** The contents of a checkpoint that is whole. `name` is for messages. */
export function openCheckpoint(data: Uint8Array | ArrayBuffer, name: string): Checkpoint {
  const bytes = data instanceof ArrayBuffer ? new Uint8Array(data) : data
  if (!ArrayBuffer.isView(bytes)) {
    throw new PhytomerError('not-a-checkpoint', `${name} must be bytes: a Uint8Array or an ArrayBuffer.`)
  }
  const checkpoint = unpack(bytes, name) as Checkpoint
  let fits = false
  try {
    fits = checkpoint.kind === 'checkpoint' && partsFit(checkpoint)
  } catch {
    // A part is missing.
  }
  if (!fits) throw damaged(name, 'its parts do not fit together')
  return checkpoint
}

/** The checksum catches accidents. This catches a faulty writer, before anything is changed. */
function partsFit({ origin, graph, shapes, run, outputs }: Checkpoint): boolean {
  const { id, parent, link, index, scale } = graph.nodes
  const { plants, symbols } = graph
  const { fixed } = shapes
  const areNodes = (numbers: Int32Array): boolean => numbers.every((number) => number >= 0 && number < id.length)
  const perNode = [parent, link, index, scale, shapes.mesh, shapes.color, shapes.wasLit, run.rank]
  return (
    [origin.facts, graph.notes, run.streamOnly, run.samples, outputs].every((part) => part instanceof Map) &&
    perNode.every(({ length }) => length === id.length) &&
    parent.every((above, number) => above >= NOTHING && above < number) &&
    parent.filter((above) => above === NOTHING).length === graph.trees.length &&
    [plants.root, fixed.node, run.streams.owner, ...symbols.map(({ nodes }) => nodes)].every(areNodes) &&
    symbols.reduce((count, { nodes }) => count + nodes.length, 0) === id.length &&
    symbols.every(({ nodes, attributes }) =>
      [...attributes.values()].every((cells) => cells.numbers.length === nodes.length),
    ) &&
    plants.placement.length === 12 * plants.root.length &&
    fixed.matrix.length === 12 * fixed.node.length &&
    shapes.style.every((style) => style < shapes.styles.length)
  )
}
