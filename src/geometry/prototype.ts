import { PhytomerError } from '../error.ts'
import { badValue } from '../math/arguments.ts'
import { AXIS_NUMBERS, type Axis } from '../math/vector.ts'
import { checkOptions, choose } from '../options.ts'
import { fitToUnit, moveVertices, type PointMap } from './map-mesh.ts'
import { isReferenceMesh, type ReferenceMesh } from './reference-mesh.ts'
import { type OrganSize, scalingOf, sizedTube, type UnitTube } from './sized-tube.ts'

/** Values of a prototype's parameters, by name. */
export type PrototypeParameters = Readonly<Record<string, unknown>>

/** What `definePrototype` takes. Give `mesh` or `tube`. `node` is passed to the functions only with `perNode`. */
export interface PrototypeDefinition<Values = PrototypeParameters> {
  /** Default values. */
  parameters?: Values
  /** For each parameter, the node attributes that supply it, the first with a value winning. */
  aliases?: Readonly<Record<string, readonly string[]>>
  /** Anything to list beside a parameter, such as its unit. */
  metadata?: Readonly<Record<string, unknown>>
  mesh?: ReferenceMesh | ((parameters: Values, node?: number) => ReferenceMesh)
  /** A tube of unit size, whose path and section then take the organ's size. */
  tube?: (parameters: Values, node?: number) => UnitTube
  /** `unit` (the default) fits the mesh to a unit box and scales it, `scaled` only scales it, `raw` does neither. */
  sizing?: 'unit' | 'scaled' | 'raw'
  /** It should be that of the reconstruction's convention. Default: x. */
  lengthAxis?: Axis
  /** Deforms the mesh before it is scaled. Organs of all sizes share the result. */
  intrinsic?: (parameters: Values, node?: number) => PointMap | undefined
  /** Deforms it in real lengths, at the cost of a mesh for each size. */
  physical?: (parameters: Values, size: OrganSize, node?: number) => PointMap | undefined
  /** Passes the node to the functions, at the cost of a mesh for each node. Default: false. */
  perNode?: boolean
}

/** One parameter of a prototype. */
export interface PrototypeParameter {
  readonly name: string
  readonly default: unknown
  readonly aliases: readonly string[]
  readonly metadata: unknown
}

/** A recipe that gives each node a mesh. Nodes with equal parameters share one. */
export interface Prototype {
  readonly parameters: readonly PrototypeParameter[]
  readonly lengthAxis: Axis
  /** @internal Whether the pose carries the organ's size. */ readonly isScaled: boolean
  /** @internal Whether the mesh depends on the organ's size. */ readonly readsSize: boolean
  /** @internal */ readonly perNode: boolean
  /** @internal The mesh, if every node gets the same. */ readonly constantMesh: ReferenceMesh | undefined
  /** @internal The node attributes that it reads. */ readonly attributes: readonly string[]
  /** @internal */ build(parameters: PrototypeParameters, size: OrganSize, node?: number): ReferenceMesh
}

/** A prototype, or a mesh that stands for the prototype which fits it to a unit box along x. */
export type PrototypeSource = Prototype | ReferenceMesh

export const OVERRIDE_ATTRIBUTES = ['GeometryPrototypeOverrides', 'geometry_prototype_overrides', 'prototype_overrides']

const FIELDS = [
  'parameters',
  'aliases',
  'metadata',
  'mesh',
  'tube',
  'sizing',
  'lengthAxis',
  'intrinsic',
  'physical',
  'perNode',
]

const SIZINGS = {
  unit: { fits: true, scales: true },
  scaled: { fits: false, scales: true },
  raw: { fits: false, scales: false },
}

/** Makes a prototype. A parameter comes from the call's overrides, the node's overrides, an alias or its default. */
export function definePrototype<Values extends object = PrototypeParameters>(
  definition: PrototypeDefinition<Values>,
): Prototype {
  const recipe = definition as PrototypeDefinition
  checkDefinition(recipe)
  const { mesh, tube, sizing = 'unit', lengthAxis = 'x', intrinsic, physical, perNode = false } = recipe
  const { scales } = choose('sizing', sizing, SIZINGS)
  const axis = choose('lengthAxis', lengthAxis, AXIS_NUMBERS)
  const parameters = declareParameters(recipe)
  const readsSize = tube !== undefined || physical !== undefined
  const buildUnit = tube ? undefined : unitBuilder(recipe, axis)
  const build: Prototype['build'] = (values, size, node) => {
    const base = buildUnit?.(values, node) ?? sizedTube(tube?.(values, node) as UnitTube, size, lengthAxis)
    if (!physical) return base
    const map = physical(values, size, node) ?? ((point) => point)
    const [x, y, z] = scales && !tube ? scalingOf(size, lengthAxis) : [1, 1, 1]
    return moveVertices(base, (point) => map([x * point[0], y * point[1], z * point[2]]))
  }
  const isConstant = isReferenceMesh(mesh) && !intrinsic && !physical && parameters.length === 0
  return {
    parameters,
    lengthAxis,
    isScaled: scales && !readsSize,
    readsSize,
    perNode,
    constantMesh: isConstant ? buildUnit?.({}) : undefined,
    attributes: [...new Set([...parameters.flatMap(({ aliases }) => aliases), ...OVERRIDE_ATTRIBUTES])],
    build,
  }
}

function unitBuilder(
  recipe: PrototypeDefinition,
  axis: number,
): (values: PrototypeParameters, node?: number) => ReferenceMesh {
  const { mesh, sizing = 'unit', intrinsic } = recipe
  const prepare = (source: unknown): ReferenceMesh => {
    if (!isReferenceMesh(source)) throw badValue('definePrototype', 'mesh', source, 'a reference mesh')
    return SIZINGS[sizing].fits ? fitToUnit(source, axis) : source
  }
  const prepared = typeof mesh === 'function' ? mesh : prepare(mesh)
  return (values, node) => {
    const base = typeof prepared === 'function' ? prepare(prepared(values, node)) : prepared
    const map = intrinsic?.(values, node)
    return map ? moveVertices(base, map) : base
  }
}

function checkDefinition(recipe: PrototypeDefinition): void {
  checkOptions('definePrototype', recipe, FIELDS)
  if ((recipe.mesh === undefined) === (recipe.tube === undefined)) {
    throw new PhytomerError('bad-prototype', 'A prototype needs a mesh or a tube, and cannot have both.')
  }
  if (recipe.tube && (recipe.intrinsic || recipe.sizing)) {
    throw new PhytomerError('bad-prototype', 'A tube takes neither intrinsic nor sizing. Shape it in its own function.')
  }
  for (const name of ['tube', 'intrinsic', 'physical'] as const) {
    const value = recipe[name]
    if (value !== undefined && typeof value !== 'function') throw badValue('definePrototype', name, value, 'a function')
  }
  for (const [name, aliases] of Object.entries(recipe.aliases ?? {})) {
    if (Array.isArray(aliases) && aliases.every((alias) => typeof alias === 'string')) continue
    throw badValue('definePrototype', `the aliases of ${name}`, aliases, 'a list of attribute names')
  }
}

function declareParameters(recipe: PrototypeDefinition): PrototypeParameter[] {
  const defaults = new Map(Object.entries(recipe.parameters ?? {}))
  const aliases = new Map(Object.entries(recipe.aliases ?? {}))
  const metadata = new Map(Object.entries(recipe.metadata ?? {}))
  const names = new Set([...defaults.keys(), ...[...aliases.keys()].sort(), ...[...metadata.keys()].sort()])
  return Array.from(names, (name) => ({
    name,
    default: defaults.get(name),
    aliases: aliases.get(name) ?? [],
    metadata: metadata.get(name),
  }))
}

const prototypeOfMesh = new WeakMap<ReferenceMesh, Prototype>()

/** The prototype that a source stands for. A mesh always gives the same one. */
export function asPrototype(source: PrototypeSource): Prototype {
  if (!isReferenceMesh(source)) {
    if (typeof source?.build === 'function') return source
    throw badValue('Reconstruction', 'a prototype', source, 'a reference mesh or the result of definePrototype')
  }
  if (!prototypeOfMesh.has(source)) prototypeOfMesh.set(source, definePrototype({ mesh: source }))
  return prototypeOfMesh.get(source) as Prototype
}
