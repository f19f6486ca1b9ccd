import { checkOptions } from '../options.ts'
import type { Material } from './material.ts'
import { createReferenceMesh, type MeshSource, type ReferenceMesh } from './reference-mesh.ts'

/** What every generator of meshes takes. */
export interface GeneratorOptions {
  name?: string
  material?: Material
  /** Whether an organ's taper applies. Default: true for `cylinderMesh`, otherwise false. */
  tapers?: boolean
  /** A map of your own. Calls that share it and have equal arguments return the same mesh. */
  cache?: Map<string, ReferenceMesh>
}

/** One kind of generated mesh. */
export interface Generator {
  readonly caller: string
  readonly name: string
  readonly options: readonly string[]
  readonly tapers?: boolean
  readonly isUnit?: boolean
}

/** Checks a generator's option names, and builds its mesh unless the cache has it. */
export function generate(
  generator: Generator,
  inputs: readonly unknown[],
  options: GeneratorOptions,
  build: () => MeshSource & { textureCoordinates?: number[] },
): ReferenceMesh {
  checkOptions(generator.caller, options, [...generator.options, 'name', 'material', 'tapers', 'cache'])
  const { cache, ...rest } = options
  const key = cache ? keyOf([generator.caller, inputs, rest]) : ''
  const known = cache?.get(key)
  if (known) return known
  const { name = generator.name, material, tapers = generator.tapers } = options
  const source = build()
  const { textureCoordinates } = source
  const mesh = createReferenceMesh(source, { name, material, tapers, textureCoordinates, isUnit: generator.isUnit })
  cache?.set(key, mesh)
  return mesh
}

const identities = new WeakMap<object, number>()
let identityCount = 0

/** A text that is equal for equal lists and records. Functions and instances of classes count by identity. */
export function keyOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (Object(value) !== value) return String(value)
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.from(value as unknown[], keyOf)}]`
  const object = value as Record<string, unknown>
  if ([Object.prototype, null].includes(Object.getPrototypeOf(object))) {
    const names = Object.keys(object).filter((name) => object[name] !== undefined)
    return `{${names.sort().map((name) => `${keyOf(name)}:${keyOf(object[name])}`)}}`
  }
  if (!identities.has(object)) identities.set(object, identityCount++)
  return `#${identities.get(object)}`
}
