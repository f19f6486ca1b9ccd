import { ANGLE, BEND, LOOK } from '../../components/changes.ts'
import { watchAttribute } from '../../components/status.ts'
import { stateOf, type World } from '../../components/world.ts'
import { asPrototype } from '../../geometry/prototype.ts'
import { CHOICE_ATTRIBUTES } from '../shapes/prototypes.ts'
import { type Binding, bindTable, choicesOf } from './binding.ts'
import { type Rules, rulesOf } from './conventions.ts'
import type { ReconstructionOptions } from './options.ts'
import { QUANTITIES, QUANTITY_NAMES } from './quantities.ts'
import { METRES_PER_UNIT, ownEntry, type Settings, settingsOf } from './settings.ts'
import { nameOf } from './sources.ts'

/** A set of options, compiled for one world. All plants reconstructed with equal options share one. */
export interface Style {
  readonly settings: Settings
  readonly rules: Rules
  readonly metresPerUnit: number
  /** Whether the root frame heads up the plant's z although the length axis is x. */
  readonly standsUp: boolean
  readonly usesOrders: boolean
  readonly addsPhyllotaxy: boolean
  readonly hasChains: boolean
  readonly bendsMeshes: boolean
  /** Whether an edit of the topology may turn nodes that are far from it. */
  readonly readsWholeTopology: boolean
  readonly readsTips: boolean
  /** Whether a node's pose may depend on the attributes of nodes after it, so that no node can be passed over. */
  readonly looksAhead: boolean
  /** Whether its plants may be local: see `local/locality.ts`. */
  readonly allowsLocal: boolean
  /** By table number. */
  bindings: Binding[]
  /** The layout of memory that the bindings are for. */
  layout: number
}

const createStyles = (): Map<string, Style> => new Map()

/** Every style of a world, in the order of their making. */
export function stylesOf(world: World): Style[] {
  return [...stateOf(world, createStyles).values()]
}

/** The style for these options, compiled if the world has not met them. */
export function styleOf(world: World, options: ReconstructionOptions): Style {
  const styles = stateOf(world, createStyles)
  const key = keyOf(options)
  let style = styles.get(key)
  if (!style) {
    style = compileStyle(settingsOf(options))
    watchSources(world, style)
    styles.set(key, style)
  }
  return style
}

const identities = new WeakMap<object, number>()
let identityCount = 0

/** Equal for options that are equal by value, their meshes and functions being the very same. */
function keyOf(options: ReconstructionOptions): string {
  const meshes = options?.meshes
  return JSON.stringify(options, function (this: unknown, _key, value) {
    const isOpaque = typeof value === 'function' || value instanceof Map || (this === meshes && value instanceof Object)
    if (!isOpaque) return value
    if (!identities.has(value)) identities.set(value, ++identityCount)
    return { identity: identities.get(value) }
  })
}

export function compileStyle(settings: Settings): Style {
  const rules = rulesOf(settings.convention)
  const bendings = Object.values(settings.bending)
  const usesOrders = Object.keys({ ...settings.insertionYByOrder, ...settings.phyllotaxyByOrder }).length > 0
  const hasChains = bendings.some(({ segments }) => segments !== undefined)
  const addsPhyllotaxy = settings.phyllotaxyMode === 'alongAxis'
  const readsWholeTopology = usesOrders || hasChains || addsPhyllotaxy
  const looksAhead = settings.explicitCoordinateMode === 'explicit_rewire_previous' || settings.coordinates === 'tips'
  const hasUsualWidths = settings.allometryEnabled && settings.missingWidths === 'allometry'
  return {
    settings,
    rules,
    metresPerUnit: METRES_PER_UNIT[settings.unit ?? 'm'],
    standsUp: settings.rootAlign && rules.lengthAxis === 0,
    usesOrders,
    addsPhyllotaxy,
    hasChains,
    readsWholeTopology,
    bendsMeshes: bendings.some(({ segments }) => segments === undefined),
    readsTips: settings.coordinates === 'tips',
    looksAhead,
    allowsLocal: hasUsualWidths && !readsWholeTopology && !looksAhead,
    bindings: [],
    layout: -1,
  }
}

function watchSources({ memory, status }: World, style: Style): void {
  const { settings } = style
  const watch = (name: string, changes: number): void => watchAttribute(memory, status, name, changes)
  for (const rules of [style.rules, ...Object.values(settings.conventions).map(rulesOf)]) {
    for (const quantity of QUANTITY_NAMES) {
      for (const choice of choicesOf(settings, rules, quantity)) watch(nameOf(choice), QUANTITIES[quantity].changes)
    }
    for (const name of rules.rotations.flatMap(({ names }) => names)) watch(name, ANGLE)
  }
  const prototypes = Object.values(settings.meshes).map(asPrototype)
  for (const name of [...CHOICE_ATTRIBUTES, ...prototypes.flatMap(({ attributes }) => attributes)]) watch(name, LOOK)
  if (style.usesOrders) watch(settings.orderAttribute, ANGLE)
  for (const { modulus, tapering, segments } of Object.values(settings.bending)) {
    for (const name of [modulus, tapering]) if (typeof name === 'string') watch(name, segments ? ANGLE : BEND)
  }
}

/** A style's bindings, taken afresh if tables or columns have come or gone. */
export function bindingsOf(world: World, style: Style): readonly Binding[] {
  if (style.layout !== world.memory.layout) rebind(world, style)
  return style.bindings
}

/** Apart from `bindingsOf`, since a function that holds a closure allocates at every call. */
function rebind(world: World, style: Style): void {
  const { settings } = style
  style.bindings = world.status.tables.map((table) => {
    const convention = ownEntry(settings.conventions, table.symbol)
    return bindTable(world, table, settings, convention ? rulesOf(convention) : style.rules)
  })
  style.layout = world.memory.layout
}
