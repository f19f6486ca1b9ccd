import { PhytomerError } from '../../error.ts'
import { aConvention } from './conventions.ts'
import {
  aFlag,
  aName,
  aNumber,
  type Check,
  fieldsOf,
  isName,
  isRecord,
  oneOf,
  recordOf,
  refuse,
  satisfying,
  someNames,
} from './option-checks.ts'
import type { LengthUnit, Profile, ReconstructionOptions } from './options.ts'
import { QUANTITY_NAMES } from './quantities.ts'

export const METRES_PER_UNIT: Record<LengthUnit, number> = { m: 1, dm: 0.1, cm: 0.01, mm: 0.001 }

const GOLDEN_ANGLE = 137.5

const DEFAULTS = {
  meshes: {},
  columns: {},
  bending: {},
  taper: false,
  drawComplexes: true,
  convention: 'amap',
  conventions: {},
  rootAlign: true,
  explicitCoordinateMode: 'topology_default',
  coordinates: 'bases',
  verticilMode: 'rotation360',
  phyllotaxyMode: 'perNode',
  defaultBranchAngle: 0,
  defaultPhyllotaxy: 0,
  orderAttribute: 'branching_order',
  autoComputeBranchingOrder: true,
  insertionYByOrder: {},
  phyllotaxyByOrder: {},
  orderOverrideMode: 'override',
  allometryEnabled: true,
  allometryInterpolateWidthHeight: true,
  allometryDefaultLength: 1,
  allometryDefaultWidth: 1,
  allometryDefaultHeight: 1,
  missingWidths: 'allometry',
  beamArithmetic: 'stable',
} satisfies ReconstructionOptions

/** What spreads the branches of a plant whose angles nobody measured. */
export const SPREADING = {
  defaultBranchAngle: 45,
  defaultPhyllotaxy: GOLDEN_ANGLE,
  phyllotaxyMode: 'alongAxis',
} satisfies ReconstructionOptions

/** What gives widths to a plant that has few or none. */
export const PIPES = { missingWidths: 'pipeModel', taper: true } satisfies ReconstructionOptions

const PROFILES: Record<Profile, ReconstructionOptions> = {
  amap: {},
  amapStudio: {
    defaultBranchAngle: 60,
    phyllotaxyMode: 'alongAxis',
    verticilMode: 'rotation360Reversed',
    beamArithmetic: 'float32',
  },
  digitised: { ...SPREADING, ...PIPES, coordinates: 'tips' },
  diagram: { ...SPREADING, ...PIPES, allometryDefaultWidth: 0.1, allometryDefaultHeight: 0.1 },
}

/** Options with every default filled in. */
export type Settings = ReconstructionOptions & Required<Pick<ReconstructionOptions, keyof typeof DEFAULTS>>

const aCoordinateMode = oneOf('topology_default', 'explicit_rewire_previous', 'explicit_start_end_required')
const aNumberOrName = satisfying((value) => isName(value) || Number.isFinite(value), 'a number or an attribute name')
const aMesh = satisfying(
  (value) => isRecord(value) && ('bounds' in value || 'build' in value),
  'a reference mesh or a prototype',
)
const aScaledColumn = fieldsOf({ name: aName, factor: aNumber }, ['name', 'factor'])
const aColumn: Check = (value, name) => (isRecord(value) ? aScaledColumn : aName)(value, name)
const anglesByOrder: Check = (value, name) => {
  recordOf(aNumber)(value, name)
  const stray = Object.keys(value as object).find((order) => !/^-?\d+$/.test(order))
  if (stray !== undefined) refuse(`${name}'s key`, stray, 'a branching order, which is a whole number')
}

const CHECKS: Record<Exclude<keyof ReconstructionOptions, `${string}Aliases`>, Check> = {
  meshes: recordOf(aMesh),
  selectPrototype: satisfying((value) => typeof value === 'function', 'a function of a node'),
  prototypeOverrides: satisfying(
    (value) => typeof value === 'function' || isRecord(value),
    'values by name, or a function',
  ),
  unit: oneOf(...Object.keys(METRES_PER_UNIT)),
  profile: oneOf(...Object.keys(PROFILES)),
  columns: fieldsOf(Object.fromEntries(QUANTITY_NAMES.map((quantity) => [quantity, aColumn]))),
  bending: recordOf(fieldsOf({ modulus: aNumberOrName, tapering: aNumberOrName, segments: aName }, ['modulus'])),
  taper: aFlag,
  drawComplexes: aFlag,
  convention: aConvention,
  conventions: recordOf(aConvention),
  rootAlign: aFlag,
  explicitCoordinateMode: aCoordinateMode,
  coordinateDelegateMode: aCoordinateMode,
  coordinates: oneOf('bases', 'tips'),
  verticilMode: oneOf('rotation360', 'rotation360Reversed', 'none'),
  phyllotaxyMode: oneOf('perNode', 'alongAxis'),
  defaultBranchAngle: aNumber,
  defaultPhyllotaxy: aNumber,
  orderAttribute: aName,
  autoComputeBranchingOrder: aFlag,
  insertionYByOrder: anglesByOrder,
  phyllotaxyByOrder: anglesByOrder,
  orderOverrideMode: oneOf('override', 'missing_only'),
  allometryEnabled: aFlag,
  allometryInterpolateWidthHeight: aFlag,
  allometryDefaultLength: aNumber,
  allometryDefaultWidth: aNumber,
  allometryDefaultHeight: aNumber,
  missingWidths: oneOf('allometry', 'pipeModel'),
  beamArithmetic: oneOf('stable', 'float32'),
}

const checkAll = fieldsOf({
  ...CHECKS,
  ...Object.fromEntries(QUANTITY_NAMES.map((quantity) => [`${quantity}Aliases`, someNames])),
})

/** Checks options, and copies them over their profile's defaults, so that the caller may go on to change them. */
export function settingsOf(options: ReconstructionOptions): Settings {
  checkAll(options, '')
  const { meshes, selectPrototype, prototypeOverrides, ...plain } = withoutUndefined(options)
  const { coordinateDelegateMode: second, explicitCoordinateMode: first = second } = plain
  if (second !== undefined && first !== second) {
    throw new PhytomerError(
      'bad-option',
      `explicitCoordinateMode is "${first}", but coordinateDelegateMode, its other name, is "${second}". Give one.`,
    )
  }
  return {
    ...DEFAULTS,
    ...PROFILES[plain.profile ?? 'amap'],
    ...structuredClone(plain),
    explicitCoordinateMode: first ?? DEFAULTS.explicitCoordinateMode,
    meshes: { ...meshes },
    selectPrototype,
    prototypeOverrides: isRecord(prototypeOverrides) ? { ...prototypeOverrides } : prototypeOverrides,
  }
}

export function withoutUndefined<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options
}

/** What a record holds under a user's name, which may be one that every object inherits. */
export function ownEntry<Value>(record: Readonly<Record<string, Value>>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined
}
