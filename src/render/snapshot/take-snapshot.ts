import { NO_MESH } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { roots } from '../../graph/fields.ts'
import { compileFilter, FILTER_OPTIONS, type NodeFilter, type NodeTest } from '../../graph/filter.ts'
import { descendants } from '../../graph/traverse.ts'
import { checkOptions } from '../../options.ts'
import type { InstanceBatch } from '../../systems/instances/buffers.ts'
import { instancesOf, updateInstances } from '../../systems/instances/update-instances.ts'
import { updateGeometry } from '../../systems/update-geometry.ts'
import { COLOR_OPTIONS, type ColorOptions, type Painter } from '../color/color-options.ts'
import { createPainter, type Subject } from '../color/painter.ts'
import { takeCopySets } from './copy-sets.ts'
import { linksOf } from './organ-links.ts'
import type { OrganColors, Snapshot } from './snapshot.ts'

/** Which organs are drawn, and in what colours. */
export interface SnapshotOptions extends ColorOptions {
  /** Draws this node and its descendants alone. Default: every tree. */
  root?: NodeEntity
  /** Draws only the organs that pass. */
  filter?: NodeFilter
}

export const SNAPSHOT_OPTIONS = [...COLOR_OPTIONS, 'root', 'filter']

export const createSourceName = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-')

/**
 * What a world looks like now. It needs neither WebGL nor a document, so a worker can take one and post it.
 * It shares arrays with the world: show it or post it before the world changes, and do not transfer its buffers.
 */
export function takeSnapshot(world: World, options: SnapshotOptions = {}): Snapshot {
  checkOptions('takeSnapshot', options, SNAPSHOT_OPTIONS)
  updateGeometry(world)
  updateInstances(world)
  const instances = instancesOf(world)
  const subject = subjectOf(world, options)
  const painter = createPainter(subject, options)
  const isPainted = options.color !== undefined || options.root !== undefined || options.filter !== undefined
  return {
    ...instances,
    source: stateOf(world, createSourceName),
    batches: instances.batches.map((batch) => ({
      ...batch,
      // Posting would not copy these, and the next step would change them under the receiver.
      ...(world.memory.shared && {
        data: batch.data.slice(),
        nodes: batch.nodes.slice(),
        pageRevisions: batch.pageRevisions.slice(),
      }),
      ...linksOf(world, batch, instances.revision),
      ...(isPainted && paintBatch(batch, painter, subject.isShown)),
    })),
    copies: takeCopySets(world, subject.inScope),
    legend: painter.legend,
    hasChosenColors: options.color !== undefined,
  }
}

/** Tells a snapshot from a world, and refuses what is neither. */
export function isSnapshot(source: World | Snapshot): source is Snapshot {
  if (typeof source === 'object' && source !== null) {
    if ('batches' in source && 'source' in source) return true
    if ('ecs' in source) return false
  }
  throw new PhytomerError('bad-source', 'Only a world can be drawn, or a snapshot such as takeSnapshot returns.')
}

/** The nodes that a root and a filter choose. */
export function subjectOf(world: World, { root, filter = {} }: SnapshotOptions): Subject & { isShown: NodeTest } {
  checkOptions('A filter', filter, FILTER_OPTIONS)
  const starts = root === undefined ? roots(world) : [root]
  const scope = root === undefined ? undefined : new Set(descendants(world, root, { self: true }))
  const inScope: NodeTest = scope ? (node) => scope.has(node) : () => true
  const passes = starts.length > 0 ? compileFilter(world, starts[0], filter) : inScope
  const isDrawn: NodeTest = (node) => world.geometry.mesh[node] !== NO_MESH && passes(node)
  return {
    world,
    inScope,
    isShown: (node) => inScope(node) && passes(node),
    drawn: () => starts.flatMap((start) => descendants(world, start, { self: true, where: isDrawn })),
  }
}

function paintBatch({ mesh, nodes, count }: InstanceBatch, painter: Painter, isShown: NodeTest): OrganColors {
  const size = (4 * mesh.positions.length) / 3
  const colors = new Uint8ClampedArray(4 * count)
  const varied = new Map<number, Uint8ClampedArray>()
  for (let slot = 0; slot < count; slot++) {
    if (!isShown(nodes[slot])) continue
    const color = painter.paint(nodes[slot], mesh)
    for (let part = 0; part < 4; part++) colors[4 * slot + part] = 255 * color[part]
    if (color.length === 4) continue
    const bytes = Uint8ClampedArray.from(color, (part) => 255 * part)
    colors[4 * slot + 3] = bytes.every((byte, at) => at % 4 < 3 || byte === 255) ? 255 : 128
    varied.set(slot, bytes)
  }
  if (varied.size === 0) return { colors: new Uint8Array(colors.buffer) }
  const vertexColors = new Uint8Array(count * size)
  const wholeColors = new Uint32Array(colors.buffer)
  const wholeVertexColors = new Uint32Array(vertexColors.buffer)
  for (let slot = 0; slot < count; slot++) {
    const bytes = varied.get(slot)
    if (bytes) vertexColors.set(bytes, slot * size)
    else wholeVertexColors.fill(wholeColors[slot], (slot * size) / 4, ((slot + 1) * size) / 4)
  }
  return { colors: new Uint8Array(colors.buffer), vertexColors }
}
