import type { Column, Table } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { USUAL_TAPERING } from '../../geometry/cantilever.ts'
import { asPrototype, OVERRIDE_ATTRIBUTES, type Prototype } from '../../geometry/prototype.ts'
import { CHOICE_ATTRIBUTES } from '../shapes/prototypes.ts'
import { COLOR_ATTRIBUTE } from './colors.ts'
import { bindConstraintParameters, type ConstraintSources } from './constraint-parameters.ts'
import { DEGREE, type Rotation, type Rules } from './conventions.ts'
import type { Bending, ColumnChoice } from './options.ts'
import { QUANTITIES, QUANTITY_NAMES, type Quantity } from './quantities.ts'
import { ownEntry, type Settings } from './settings.ts'
import { or, type QuickSource, readNumber, type Source, sourceOf, usualValues } from './sources.ts'

// The stages that a symbol's columns call for. A node is not even tested for the others.
export const COORDINATES = 1
export const ORIENTATION = 2
export const ROLL = 4
export const CONSTRAINT = 8
export const STIFFNESS = 16

const QUANTITIES_OF_STAGE: [stage: number, quantities: Quantity[]][] = [
  [COORDINATES, ['x', 'y', 'z', 'endX']],
  [ORIENTATION, ['azimuth', 'elevation', 'orthotropy', 'stiffnessAngle', 'deviation']],
  [ROLL, ['normalUp', 'plagiotropy']],
  [CONSTRAINT, ['constraint', 'constraintType']],
  [STIFFNESS, ['stiffness', 'broken']],
]

/** An angle that nodes of a symbol may have. */
export interface Turn extends QuickSource {
  readonly axis: number
  readonly radiansPerUnit: number
  /** Degrees, for a branch that has no value. */
  readonly branchDefault: number
}

/** A number that comes from an attribute, or else is the same for all. */
export interface Parameter extends QuickSource {
  readonly fallback: number
}

export interface Cantilever {
  readonly modulus: Parameter
  readonly tapering: Parameter
  /** The number of its segments' table; −1 if no node has their symbol yet. */
  readonly segments: number
}

/** Where the nodes of one symbol keep what one style reads. */
export interface Binding {
  readonly sources: Record<Quantity, Source>
  /** Short cuts for the loops over all nodes. */
  readonly usualLengths: Float64Array | undefined
  readonly usualWidths: Float64Array | undefined
  readonly hasHeights: boolean
  readonly hasTops: boolean
  readonly stages: number
  readonly lengthAxis: number
  /** Each list is in the order in which its turns apply about the frame's own axes. */
  readonly insertions: readonly Turn[]
  readonly eulers: readonly Turn[]
  /** The insertion angle about the length axis, which stands in for phyllotaxy. */
  readonly roll: Source
  readonly order: Source
  readonly constraint: ConstraintSources | undefined
  readonly chain: Cantilever | undefined
  readonly arch: Cantilever | undefined
  readonly prototype: Prototype | undefined
  /** Whether a node may choose another prototype, or override its parameters. */
  readonly looksVary: boolean
  readonly color: Column | undefined
  /** Whether its nodes may be in a local plant: see `local/locality.ts`. */
  readonly isLocal: boolean
  /** Whether such a node takes its frame and its base from its anchor's tip, and has no angles but `turns`. */
  readonly turnsSimply: boolean
  /** Phyllotaxy, the insertions and the Euler angles. */
  readonly turns: readonly Turn[]
  /** Whether such a node is tapered. */
  readonly tapers: boolean
}

/** The attributes that may hold a quantity, in the order in which they are tried. */
export function choicesOf(settings: Settings, { translation }: Rules, quantity: Quantity): readonly ColumnChoice[] {
  const isCoordinate = quantity === 'x' || quantity === 'y' || quantity === 'z'
  const usual = isCoordinate && translation ? (translation[quantity] ?? []) : QUANTITIES[quantity].names
  const names = settings[`${quantity}Aliases`] ?? usual
  const own = settings.columns[quantity]
  return own === undefined ? names : [own, ...names]
}

export function bindTable(world: World, table: Table, settings: Settings, rules: Rules): Binding {
  const sources = Object.fromEntries(
    QUANTITY_NAMES.map((quantity) => [quantity, sourceOf(table, choicesOf(settings, rules, quantity))]),
  ) as Record<Quantity, Source>
  let stages = 0
  for (const [stage, quantities] of QUANTITIES_OF_STAGE) {
    if (quantities.some((quantity) => sources[quantity].length > 0)) stages |= stage
  }
  const insertions = rules.rotations.filter(({ isInsertion }) => isInsertion)
  const eulers = rules.rotations.filter(({ isInsertion }) => !isInsertion)
  const mesh = ownEntry(settings.meshes, table.symbol)
  const bending = ownEntry(settings.bending, table.symbol)
  const cantilever = bending && bindCantilever(world, table, bending)
  const [usualLengths, usualWidths] = [sources.length, sources.width].map(usualValues)
  const prototype = mesh && asPrototype(mesh)
  const looksVary =
    (settings.selectPrototype ?? settings.prototypeOverrides) !== undefined ||
    sourceOf(table, [...CHOICE_ATTRIBUTES, ...OVERRIDE_ATTRIBUTES]).length > 0
  const hasOneLook =
    !looksVary && (!prototype || (!!prototype.constantMesh && prototype.isScaled && !prototype.readsSize))
  const standsAlone = (stages & (COORDINATES | CONSTRAINT | STIFFNESS)) === 0 && rules.lengthAxis === 0
  const isLocal = !!usualLengths && !!usualWidths && hasOneLook && standsAlone
  // An insertion about y has a default, so it counts even where no column holds it.
  const insertionTurns = bindTurns(table, insertions, settings.defaultBranchAngle).filter(
    ({ source, axis }) => source.length > 0 || axis === 1,
  )
  const eulerTurns = bindTurns(table, eulers, 0).filter(({ source }) => source.length > 0)
  const phyllotaxy = bindTurn(sources.phyllotaxy, rules.lengthAxis, DEGREE, settings.defaultPhyllotaxy)
  return {
    // A copy, since an object built key by key is kept as a slow hash table.
    sources: { ...sources },
    usualLengths,
    usualWidths,
    hasHeights: sources.height.length > 0,
    hasTops: sources.topWidth.length + sources.topHeight.length > 0,
    stages,
    lengthAxis: rules.lengthAxis,
    insertions: insertionTurns,
    eulers: eulerTurns,
    roll: sourceOf(table, insertions.find(({ axis }) => axis === rules.lengthAxis)?.names ?? []),
    order: sourceOf(table, [settings.orderAttribute]),
    constraint: stages & CONSTRAINT ? bindConstraintParameters(world, table) : undefined,
    chain: bending?.segments === undefined ? undefined : cantilever,
    arch: bending?.segments === undefined ? cantilever : undefined,
    prototype,
    looksVary,
    color: table.columns.get(COLOR_ATTRIBUTE),
    isLocal,
    turnsSimply: isLocal && stages === 0 && sources.offset.length + sources.orientationReset.length === 0,
    turns: [phyllotaxy, ...insertionTurns, ...eulerTurns],
    tapers: settings.taper && prototype?.constantMesh?.tapers === true,
  }
}

/** A global rotation multiplies on the left, which is the same as coming first, in reverse order, as a local one. */
function bindTurns(table: Table, rotations: readonly Rotation[], defaultAboutY: number): Turn[] {
  const globals = rotations.filter(({ isGlobal }) => isGlobal).reverse()
  const locals = rotations.filter(({ isGlobal }) => !isGlobal)
  return [...globals, ...locals].map(({ names, axis, radiansPerUnit }) =>
    bindTurn(sourceOf(table, names), axis, radiansPerUnit, axis === 1 ? defaultAboutY : 0),
  )
}

function bindTurn(source: Source, axis: number, radiansPerUnit: number, branchDefault: number): Turn {
  return { source, usual: usualValues(source), isEmpty: source.length === 0, axis, radiansPerUnit, branchDefault }
}

function bindCantilever({ status }: World, table: Table, { modulus, tapering, segments }: Bending): Cantilever {
  const bind = (value: number | string | undefined, standard: number): Parameter => {
    const source = typeof value === 'string' ? sourceOf(table, [value]) : []
    const fallback = typeof value === 'number' ? value : standard
    return { source, usual: usualValues(source), isEmpty: source.length === 0, fallback }
  }
  return {
    modulus: bind(modulus, 0),
    tapering: bind(tapering, USUAL_TAPERING),
    segments: status.tableOfSymbol.get(segments ?? '')?.number ?? -1,
  }
}

export function readParameter({ source, fallback }: Parameter, row: number): number {
  return or(readNumber(source, row), fallback)
}
