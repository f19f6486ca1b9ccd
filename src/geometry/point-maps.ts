import { PhytomerError } from '../error.ts'
import { badValue, checkNumbers } from '../math/arguments.ts'
import { type Curve, midrib as midribCurve } from '../math/bezier.ts'
import {
  addScaled,
  clamp,
  cross,
  NEGLIGIBLE,
  RADIANS_PER_DEGREE,
  readVector,
  scale,
  subtract,
  unit,
  type Vector3,
} from '../math/vector.ts'
import { checkOptions } from '../options.ts'
import { framedMaps, type PointMap } from './map-mesh.ts'

/** How far `pointMaps.twistRoll` twists a lamina and rolls its edges. */
export interface TwistRollOptions {
  /** Degrees about +x, reached at the tip. Default: 0. */
  twist?: number
  /** Raises a point by `roll` · y² at the tip. Default: 0. */
  roll?: number
  /** The power of x with which the roll builds up. Default: 1. */
  rollExponent?: number
}

/** Twists a unit blade about its midrib and curls its margins upwards. */
export function twistRoll(options: TwistRollOptions = {}): PointMap {
  checkOptions('pointMaps.twistRoll', options, ['twist', 'roll', 'rollExponent'])
  const { twist = 0, roll = 0, rollExponent = 1 } = options
  checkNumbers('pointMaps.twistRoll', { twist, roll, rollExponent })
  return ([x, y, z]) => {
    const angle = clamp(x) * twist * RADIANS_PER_DEGREE
    const across = y * Math.cos(angle) - z * Math.sin(angle)
    return [x, across, y * Math.sin(angle) + z * Math.cos(angle) + roll * rise(clamp(x), rollExponent) * across ** 2]
  }
}

const rise = (share: number, exponent: number): number => share ** Math.max(exponent, 0)

/** The ripples that `pointMaps.wave` gives a lamina's edges. */
export interface WaveOptions {
  /** At the margins. Default: 0.06. */
  amplitude?: number
  /** As a share of the length; 0 turns the wave off. Default: 0.2. */
  wavelength?: number
  /** Degrees. Default: 0. */
  phase?: number
  /** The power with which it grows from midrib to margin. Default: 1.5. */
  edgeExponent?: number
  /** The power with which it grows from base to tip. Default: 1. */
  progressionExponent?: number
  /** Flattens the base by 1 − exp(−`baseDamping` · x); 0 turns that off. Default: 4. */
  baseDamping?: number
  /** From −1 to 1: how much the +y margin gains on the other. Default: 0. */
  asymmetry?: number
  /** The share of it that moves y. Default: 0. */
  lateral?: number
  /** The share of it that moves z. Default: 1. */
  vertical?: number
}

const WAVE_DEFAULTS: Required<WaveOptions> = {
  amplitude: 0.06,
  wavelength: 0.2,
  phase: 0,
  edgeExponent: 1.5,
  progressionExponent: 1,
  baseDamping: 4,
  asymmetry: 0,
  lateral: 0,
  vertical: 1,
}

/** Ripples the margins of a unit blade, one rising where the other falls. The midrib stays. */
export function wave(options: WaveOptions = {}): PointMap {
  checkOptions('pointMaps.wave', options, Object.keys(WAVE_DEFAULTS))
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  const shape: Required<WaveOptions> = { ...WAVE_DEFAULTS, ...Object.fromEntries(given) }
  checkNumbers('pointMaps.wave', shape)
  if (shape.wavelength <= NEGLIGIBLE) return (point) => [...point]
  return ([x, y, z]) => {
    const side = Math.sign(y) * (1 + clamp(shape.asymmetry, -1, 1) * Math.sign(y))
    const envelope = rise(clamp(2 * Math.abs(y)), shape.edgeExponent) * rise(clamp(x), shape.progressionExponent)
    const damping = shape.baseDamping > 0 ? 1 - Math.exp(-shape.baseDamping * clamp(x)) : 1
    const sine = Math.sin((2 * Math.PI * x) / shape.wavelength + shape.phase * RADIANS_PER_DEGREE)
    const shift = shape.amplitude * side * envelope * damping * sine
    return [x, y + shape.lateral * shift, z + shape.vertical * shift]
  }
}

/** For each map that ends in a midrib wrap, the same map with factors on its length, width and relief. */
const resizers = new WeakMap<PointMap, (size: Vector3) => PointMap>()

const TANGENT_STEP = 1e-4

/**
 * Wraps a unit blade around a curve, by default `curves.midrib()`. The blade's y stays square to `up`, by default +z,
 * so its margins change sides where the curve swings through that direction.
 */
export function midrib(curve: Curve = midribCurve(), options: { up?: ArrayLike<number> } = {}): PointMap {
  if (typeof curve !== 'function')
    throw badValue('pointMaps.midrib', 'curve', curve, 'a curve, such as curves.midrib()')
  checkOptions('pointMaps.midrib', options, ['up'])
  const up = readVector('pointMaps.midrib', 'up', options.up ?? [0, 0, 1])
  return resizable(([length, width, relief]) => ([x, y, z]) => {
    const u = clamp(x)
    const tangent = unit(subtract(curve(clamp(u + TANGENT_STEP)), curve(clamp(u - TANGENT_STEP)))) ?? [1, 0, 0]
    const spare: Vector3 = Math.abs(tangent[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]
    const side = unit(cross(up, tangent), 1e-8) ?? (unit(cross(spare, tangent)) as Vector3)
    return addScaled(addScaled(scale(curve(u), length), side, width * y), cross(tangent, side), relief * z)
  })
}

function resizable(resize: (size: Vector3) => PointMap): PointMap {
  const map = resize([1, 1, 1])
  resizers.set(map, resize)
  return map
}

/** Applies one or more maps in the order given. */
export function chain(...maps: PointMap[]): PointMap {
  if (maps.length === 0 || maps.some((map) => typeof map !== 'function')) {
    throw badValue('pointMaps.chain', 'the maps', maps, 'one or more functions of [x, y, z]')
  }
  const resizeLast = resizers.get(maps[maps.length - 1])
  return resizeLast ? resizable((size) => inTurn(maps.with(-1, resizeLast(size)))) : inTurn(maps)
}

function inTurn(maps: PointMap[]): PointMap {
  return (start) => maps.reduce((point, map) => Array.from(map(point)) as Vector3, start)
}

/**
 * Gives real dimensions to a midrib wrap, or to a chain that ends in one, without distorting its curve. `length` and
 * `width` are 1 by default; `relief`, the factor on the blade's z, is the length.
 */
export function frame(map: PointMap, options: { length?: number; width?: number; relief?: number } = {}): PointMap {
  checkOptions('pointMaps.frame', options, ['length', 'width', 'relief'])
  const { length = 1, width = 1, relief = length } = options
  for (const [name, value] of Object.entries({ length, width, relief })) {
    if (!(Number.isFinite(value) && value > 0)) throw badValue('pointMaps.frame', name, value, 'a number above 0')
  }
  const framed = resizers.get(map)?.([length, width, relief])
  if (!framed) {
    throw new PhytomerError('bad-point-map', 'pointMaps.frame needs pointMaps.midrib, or a chain that ends in it.')
  }
  framedMaps.add(framed)
  return framed
}
