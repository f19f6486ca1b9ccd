import type { Axis } from '../../math/vector.ts'
import { type Check, fieldsOf, isName, listOf, oneOf, satisfying, someNames } from './option-checks.ts'

/** One rotation that a convention reads. It is an insertion angle if a name contains "insertion", else an Euler angle. */
export interface AngleEntry {
  /** The attributes to try, in order. */
  names: readonly string[]
  axis: Axis
  /** Default: `local`. */
  frame?: 'local' | 'global'
  /** Default: `deg`. */
  unit?: 'deg' | 'rad'
  /** Three numbers or attribute names: the point that a global rotation of `nodeTransform` turns about. */
  pivot?: readonly (number | string)[]
}

/** Which attributes turn an organ, in what order, and along which of its axes its length lies. */
export type Convention =
  | 'amap'
  | 'default'
  | {
      base: 'amap' | 'default'
      lengthAxis?: Axis
      /** The unit of the base's angles. */
      angleUnit?: 'deg' | 'rad'
      /** Replaces the base's angles. */
      angles?: readonly AngleEntry[]
      /** Replaces the names of the start point's coordinates. */
      translation?: Partial<Record<Axis, readonly string[]>>
    }

/** An angle entry in the form that the stages use. Axes are numbered 0, 1, 2. */
export interface Rotation {
  readonly names: readonly string[]
  readonly axis: number
  readonly isGlobal: boolean
  readonly isInsertion: boolean
  readonly radiansPerUnit: number
  readonly pivot: readonly (number | string)[]
}

export interface Rules {
  readonly lengthAxis: number
  readonly rotations: readonly Rotation[]
  readonly translation: Partial<Record<Axis, readonly string[]>> | undefined
}

export const DEGREE = Math.PI / 180
const AXES: readonly Axis[] = ['x', 'y', 'z']

/** The columns of a frame that width and height scale, by length axis. */
export const WIDTH_AXIS = [1, 0, 0]
export const HEIGHT_AXIS = [2, 2, 1]

const INSERTIONS = AXES.map((axis) => ({
  names: [`${axis.toUpperCase()}InsertionAngle`, `${axis}_insertion_angle`, `${axis}insertionangle`],
  axis,
}))
const EULERS = AXES.map((axis) => ({ names: [`${axis.toUpperCase()}Euler`, `${axis}_euler`, `${axis}euler`], axis }))

const BASES: Record<'amap' | 'default', { lengthAxis: Axis; angles: AngleEntry[] }> = {
  amap: { lengthAxis: 'x', angles: [...INSERTIONS, ...EULERS] },
  default: { lengthAxis: 'z', angles: EULERS },
}

const aBase = oneOf(...Object.keys(BASES))
const anAxis = oneOf(...AXES)
const aUnit = oneOf('deg', 'rad')
const aPivot = satisfying(
  (value) => Array.isArray(value) && value.length === 3 && value.every((part) => isName(part) || Number.isFinite(part)),
  'three numbers or attribute names',
)
const anEntry = fieldsOf(
  { names: someNames, axis: anAxis, frame: oneOf('local', 'global'), unit: aUnit, pivot: aPivot },
  ['names', 'axis'],
)
const aCustomConvention = fieldsOf(
  {
    base: aBase,
    lengthAxis: anAxis,
    angleUnit: aUnit,
    angles: listOf(anEntry),
    translation: fieldsOf({ x: someNames, y: someNames, z: someNames }),
  },
  ['base'],
)

export const aConvention: Check = (value, name) => (typeof value === 'string' ? aBase : aCustomConvention)(value, name)

export function rulesOf(convention: Convention): Rules {
  const given = typeof convention === 'string' ? { base: convention } : structuredClone(convention)
  const base = BASES[given.base]
  const angles = given.angles ?? base.angles.map((entry): AngleEntry => ({ ...entry, unit: given.angleUnit }))
  return {
    lengthAxis: AXES.indexOf(given.lengthAxis ?? base.lengthAxis),
    rotations: angles.map(({ names, axis, frame, unit, pivot = [0, 0, 0] }) => ({
      names,
      axis: AXES.indexOf(axis),
      isGlobal: frame === 'global',
      isInsertion: names.some((name) => /insertion/i.test(name)),
      radiansPerUnit: unit === 'rad' ? 1 : DEGREE,
      pivot,
    })),
    translation: given.translation,
  }
}
