import { ANGLE } from '../../components/changes.ts'
import { type Table, watchAttribute } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import { isRecord } from './option-checks.ts'
import { readNumber, type Source, sourceOf, toNumber } from './sources.ts'

/** `PlaneD` and `plane_d`, for each name. */
function bothCases(...names: string[]): string[] {
  return names.flatMap((name) => [name, name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase()])
}

/** Each number's keys in a constraint's record, and its names as an attribute of the node. */
const SCALARS = {
  primaryAngle: {
    keys: ['primary_angle', 'primaryangle', 'angle', 'primaryAngle'],
    names: bothCases('ConstraintAngle', 'PrimaryAngle', 'ConeAngle'),
  },
  secondaryAngle: {
    keys: ['secondary_angle', 'secondaryangle', 'secondaryAngle'],
    names: bothCases('ConstraintSecondaryAngle', 'SecondaryAngle'),
  },
  primaryRadius: {
    keys: ['radius', 'diameter', 'primary_radius', 'primary_diameter'],
    names: bothCases('ConstraintRadius', 'Radius', 'ConstraintDiameter', 'Diameter'),
  },
  secondaryRadius: {
    keys: ['secondary_radius', 'secondary_diameter'],
    names: bothCases('ConstraintSecondaryRadius', 'SecondaryRadius', 'SecondaryDiameter'),
  },
  coneLength: {
    keys: ['cone_length', 'length', 'transition_length'],
    names: bothCases('ConstraintLength', 'ConeLength'),
  },
  planeOffset: { keys: ['d', 'plane_d'], names: bothCases('ConstraintPlaneD', 'PlaneD', 'ConstraintD') },
}

/** The same for vectors, which a record may hold whole, or as keys that end in x, y and z. */
const VECTORS = {
  normal: {
    keys: ['normal', 'plane_normal'],
    prefixes: ['normal_', 'plane_normal_', 'n'],
    stems: ['ConstraintNormal', 'PlaneNormal', 'Normal'],
  },
  origin: {
    keys: ['origin', 'vertex'],
    prefixes: ['origin_', 'vertex_'],
    stems: ['ConstraintOrigin', 'ConstraintVertex', 'Origin', 'Vertex'],
  },
  axis: {
    keys: ['axis', 'direction'],
    prefixes: ['axis_', 'direction_'],
    stems: ['ConstraintAxis', 'ConstraintDirection', 'Axis', 'Direction'],
  },
}

const LETTERS = ['x', 'y', 'z']

/** One source for a number and three for a vector. */
export type ConstraintSources = Record<keyof typeof SCALARS | keyof typeof VECTORS, Source[]>

/** All that one node says about its constraint. */
export interface ConstraintParameters {
  readonly record: Record<string, unknown>
  readonly sources: ConstraintSources
  readonly row: number
}

/** Names such as `Diameter` are watched only from here on, so that plants with no constraint may use them freely. */
export function bindConstraintParameters({ memory, status }: World, table: Table): ConstraintSources {
  const bind = (names: string[]): Source => {
    for (const name of names) watchAttribute(memory, status, name, ANGLE)
    return sourceOf(table, names)
  }
  const bindVector = (stems: string[]): Source[] =>
    LETTERS.map((letter) => bind(bothCases(...stems.map((stem) => stem + letter.toUpperCase()))))
  return Object.fromEntries([
    ...Object.entries(SCALARS).map(([parameter, { names }]) => [parameter, [bind(names)]]),
    ...Object.entries(VECTORS).map(([parameter, { stems }]) => [parameter, bindVector(stems)]),
  ])
}

/** NaN if neither the record nor the node has it. */
export function scalarOf({ record, sources, row }: ConstraintParameters, parameter: keyof typeof SCALARS): number {
  return firstNumber(record, SCALARS[parameter].keys) ?? readNumber(sources[parameter][0], row)
}

export function vectorOf(
  { record, sources, row }: ConstraintParameters,
  parameter: keyof typeof VECTORS,
): Float64Array | undefined {
  const { keys, prefixes } = VECTORS[parameter]
  const coordinateKeys = LETTERS.map((letter) => prefixes.map((prefix) => prefix + letter))
  const candidates = [
    ...keys.map((key) => coordinatesOf(record[key])),
    coordinateKeys.map((keysOfAxis) => firstNumber(record, keysOfAxis) ?? Number.NaN),
    sources[parameter].map((source) => readNumber(source, row)),
  ]
  const vector = candidates.find((candidate) => candidate.length === 3 && candidate.every(Number.isFinite))
  return vector && Float64Array.from(vector)
}

function firstNumber(record: Record<string, unknown>, keys: string[]): number | undefined {
  return keys.map((key) => toNumber(record[key])).find(Number.isFinite)
}

function coordinatesOf(value: unknown): number[] {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>, toNumber)
  return isRecord(value) ? LETTERS.map((letter) => toNumber(value[letter])) : []
}
