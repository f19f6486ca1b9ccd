import type { NodeEntity } from '../../components/nodes.ts'
import { checkNode, stateOf, tableOf, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { keyOf } from '../../geometry/generate.ts'
import {
  asPrototype,
  OVERRIDE_ATTRIBUTES,
  type Prototype,
  type PrototypeParameters,
  type PrototypeSource,
} from '../../geometry/prototype.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { getAttribute } from '../../graph/attributes.ts'
import { checkOptions } from '../../options.ts'

/** Parameter values that win over the node's own, for all nodes or node by node. */
export type PrototypeOverrides = PrototypeParameters | ((node: NodeEntity) => PrototypeParameters | undefined)

/** The attributes through which a node names its prototype. */
export const CHOICE_ATTRIBUTES = ['GeometryPrototype', 'geometry_prototype', 'prototype']

function firstAttribute(world: World, node: NodeEntity, names: readonly string[]): unknown {
  for (const name of names) {
    const value = getAttribute(world, node, name)
    if (value !== undefined) return value
  }
  return undefined
}

function badPrototype(world: World, node: NodeEntity, fault: string): PhytomerError {
  return new PhytomerError('bad-prototype', `${tableOf(world, node).symbol} ${world.nodes.id[node]} ${fault}.`)
}

/** The selector's answer, else the prototype that the node names, else the library's entry for its symbol. */
export function choosePrototype(
  world: World,
  node: NodeEntity,
  library: Readonly<Record<string, PrototypeSource | undefined>>,
  selector?: (node: NodeEntity) => PrototypeSource | string | undefined,
): Prototype | undefined {
  const choice = selector?.(node) ?? firstAttribute(world, node, CHOICE_ATTRIBUTES)
  if (choice !== undefined && typeof choice !== 'string') return asPrototype(choice as PrototypeSource)
  const key = choice ?? tableOf(world, node).symbol
  const source = Object.hasOwn(library, key) ? library[key] : undefined
  if (source) return asPrototype(source)
  if (choice === undefined) return undefined
  throw badPrototype(
    world,
    node,
    `asks for the prototype "${key}". The library has ${Object.keys(library).join(', ') || 'none'}`,
  )
}

/** The parameters that a node gives a prototype. One that nothing supplies is left out. */
export function prototypeParameters(
  world: World,
  node: NodeEntity,
  prototype: PrototypeSource,
  options: { overrides?: PrototypeOverrides } = {},
): Record<string, unknown> {
  checkNode(world, node)
  checkOptions('prototypeParameters', options, ['overrides'])
  const resolved = asPrototype(prototype)
  return nameValues(resolved, resolveValues(world, node, resolved, options.overrides))
}

function nameValues({ parameters }: Prototype, values: unknown[]): Record<string, unknown> {
  return Object.fromEntries(
    parameters.flatMap(({ name }, at) => (values[at] === undefined ? [] : [[name, values[at]]])),
  )
}

function resolveValues(
  world: World,
  node: NodeEntity,
  prototype: Prototype,
  overrides?: PrototypeOverrides,
): unknown[] {
  const values = prototype.parameters.map(
    (declared) => firstAttribute(world, node, declared.aliases) ?? declared.default,
  )
  override(world, node, prototype, values, firstAttribute(world, node, OVERRIDE_ATTRIBUTES))
  override(world, node, prototype, values, typeof overrides === 'function' ? overrides(node) : overrides)
  return values
}

function override(world: World, node: NodeEntity, { parameters }: Prototype, values: unknown[], record: unknown): void {
  if (record === undefined || record === null) return
  if (typeof record !== 'object') throw badPrototype(world, node, `has the overrides ${record}. Give values by name`)
  for (const [name, value] of Object.entries(record)) {
    const at = parameters.findIndex((declared) => declared.name === name)
    if (at < 0) {
      const known = parameters.map((declared) => declared.name).join(', ') || 'none'
      throw badPrototype(world, node, `overrides the parameter "${name}". Its prototype declares ${known}`)
    }
    values[at] = value ?? values[at]
  }
}

interface MeshCache {
  readonly meshes: Map<string, ReferenceMesh>
  /** The size at which meshes that no node uses are next dropped. */
  limit: number
}

const FIRST_LIMIT = 256

const createCaches = (): WeakMap<Prototype, MeshCache> => new WeakMap()

/** The mesh that a prototype gives a node. Equal parameters, and equal sizes if it reads them, give the same mesh. */
export function prototypeMesh(
  world: World,
  node: NodeEntity,
  prototype: Prototype,
  length: number,
  width: number,
  thickness: number,
  overrides?: PrototypeOverrides,
): ReferenceMesh {
  const values = resolveValues(world, node, prototype, overrides)
  if (prototype.constantMesh) return prototype.constantMesh
  const build = (owner?: NodeEntity): ReferenceMesh => {
    try {
      return prototype.build(nameValues(prototype, values), { length, width, thickness }, owner)
    } catch (cause) {
      if (!(cause instanceof PhytomerError)) throw cause
      const organ = `${tableOf(world, node).symbol} ${world.nodes.id[node]}`
      throw new PhytomerError(cause.code, `${organ}: ${cause.message}`, { cause })
    }
  }
  if (prototype.perNode) return build(node)
  const key = keyOf(prototype.readsSize ? [values, length, width, thickness] : values)
  const cache = cacheOf(world, prototype)
  let mesh = cache.meshes.get(key)
  if (!mesh) {
    if (cache.meshes.size >= cache.limit) dropUnused(world, cache)
    mesh = build()
    cache.meshes.set(key, mesh)
  }
  return mesh
}

function cacheOf(world: World, prototype: Prototype): MeshCache {
  const caches = stateOf(world, createCaches)
  if (!caches.has(prototype)) caches.set(prototype, { meshes: new Map(), limit: FIRST_LIMIT })
  return caches.get(prototype) as MeshCache
}

function dropUnused(world: World, cache: MeshCache): void {
  for (const [key, mesh] of cache.meshes) {
    if (!world.geometry.meshNumbers.has(mesh)) cache.meshes.delete(key)
  }
  cache.limit = Math.max(FIRST_LIMIT, 2 * cache.meshes.size)
}
