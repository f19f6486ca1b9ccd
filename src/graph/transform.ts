import type { NodeEntity } from '../components/nodes.ts'
import type { AttributeValue } from '../components/status.ts'
import { checkNode, tableOf, type World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkOptions, listOf } from '../options.ts'
import { getAttribute, setAttribute } from './attributes.ts'
import { FILTER_OPTIONS, type NodeFilter } from './filter.ts'
import { listSubtree, traverse } from './traverse.ts'

/** Computes an attribute, or renames one. */
export type TransformStep = ComputeStep | { rename: string; to: string }

interface ComputeStep {
  inputs?: string | readonly string[]
  /** Gets the values of the inputs or, with no inputs, the node. Type a parameter as `unknown` if it is no number. */
  compute(...values: number[]): AttributeValue | undefined
  /** Default: the names of the inputs and of the function, joined by `_`. */
  output?: string
}

/** Which nodes `transform` and `select` work on. */
export interface TransformOptions extends NodeFilter {
  /** Passes over the nodes that lack an input of the step. Otherwise the function gets `undefined`. Default: false. */
  ignoreAbsent?: boolean
}

type Write = (node: NodeEntity, name: string, value: AttributeValue | undefined) => void

/** Runs each step in turn over the matching nodes of a subtree, in pre-order. If one fails, nothing is changed. */
export function transform(
  world: World,
  start: NodeEntity,
  steps: readonly TransformStep[],
  options: TransformOptions = {},
): void {
  checkNode(world, start)
  checkOptions('transform', options, [...FILTER_OPTIONS, 'ignoreAbsent'])
  const { ignoreAbsent = false, ...filter } = options
  const undo: Parameters<Write>[] = []
  const write: Write = (node, name, value) => {
    undo.push([node, name, getAttribute(world, node, name)])
    setAttribute(world, node, name, value)
  }
  const visitors = listOf(steps).map((step) => {
    checkStep(step)
    return 'rename' in step ? renamer(world, step, write) : computer(world, step, write, ignoreAbsent)
  })
  try {
    for (const visit of visitors) traverse(world, start, visit, filter)
  } catch (error) {
    for (const [node, name, value] of undo.reverse()) setAttribute(world, node, name, value)
    throw error
  }
}

/** Like `transform`, and then removes from the whole subtree each attribute that is not listed by name or made by a step. */
export function select(
  world: World,
  start: NodeEntity,
  steps: readonly (TransformStep | string)[],
  options: TransformOptions = {},
): void {
  const listed = listOf(steps)
  const computed = listed.filter((step) => typeof step !== 'string')
  transform(world, start, computed, options)
  const kept = new Set(listed.map((step) => (typeof step === 'string' ? step : outputOf(step))))
  for (const node of listSubtree(world, start)) {
    for (const name of tableOf(world, node).columns.keys()) {
      if (!kept.has(name)) setAttribute(world, node, name, undefined)
    }
  }
}

function checkStep(step: TransformStep): void {
  checkOptions('A step', step, ['inputs', 'compute', 'output', 'rename', 'to'])
  const isRename = 'rename' in step
  if (isRename ? typeof step.to === 'string' && !('compute' in step) : typeof step.compute === 'function') return
  throw new PhytomerError('bad-option', 'A step needs either a compute function, or the names rename and to.')
}

function outputOf(step: TransformStep): string {
  if ('rename' in step) return step.to
  // A function written in place is named after its property.
  const { name } = step.compute
  return step.output ?? [...listOf(step.inputs ?? []), name && name !== 'compute' ? name : 'function'].join('_')
}

function computer(world: World, step: ComputeStep, write: Write, ignoreAbsent: boolean): (node: NodeEntity) => void {
  const inputs = listOf(step.inputs ?? [])
  const output = outputOf(step)
  return (node) => {
    const values = inputs.length === 0 ? [node] : inputs.map((name) => getAttribute(world, node, name))
    if (!ignoreAbsent || values.every((value) => value !== undefined)) {
      write(node, output, step.compute(...(values as number[])))
    }
  }
}

function renamer(
  world: World,
  { rename, to }: { rename: string; to: string },
  write: Write,
): (node: NodeEntity) => void {
  return (node) => {
    const value = getAttribute(world, node, rename)
    if (value === undefined || rename === to) return
    if (getAttribute(world, node, to) !== undefined) {
      const id = world.nodes.id[node]
      throw new PhytomerError('name-taken', `Node ${id} already has "${to}", so "${rename}" cannot take that name.`)
    }
    write(node, to, value)
    write(node, rename, undefined)
    const { columns } = tableOf(world, node)
    if (columns.get(rename)?.real) Object.assign(columns.get(to) ?? {}, { real: true })
  }
}
