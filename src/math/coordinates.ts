import { PhytomerError } from '../error.ts'
import { choose } from '../options.ts'
import type { Matrix } from './dense.ts'
import { createTransformation, identity, type Transformation, type TransformationParts } from './transformation.ts'

/** Polar is (ρ, θ), cylindrical (ρ, θ, z) and spherical (r, θ, φ), in radians, with φ the elevation above the xy plane. */
export type CoordinateSystem = 'cartesian' | 'polar' | 'cylindrical' | 'spherical'

type Conversion = Pick<TransformationParts, 'apply' | 'byPoint'> & { dimension: number }

const { sin, cos, hypot } = Math

/** Adding 0 turns −0 into 0, so that the origin has the angle 0 whatever its signs. */
const angleOf = (y: number, x: number): number => Math.atan2(y + 0, x + 0)

function offAxis(distance: number): number {
  if (distance > 0) return distance
  throw new PhytomerError(
    'singular-point',
    'The angles of a point on the axis have no derivative. Move it off the axis.',
  )
}

function polarByCartesian([x, y]: number[]): Matrix {
  const rho = offAxis(hypot(x, y))
  return [
    [x / rho, y / rho],
    [-y / rho / rho, x / rho / rho],
  ]
}

const cartesianByPolar = ([rho, theta]: number[]): Matrix => [
  [cos(theta), -rho * sin(theta)],
  [sin(theta), rho * cos(theta)],
]

const withHeight = (plane: Matrix): Matrix => [...plane.map((row) => [...row, 0]), [0, 0, 1]]

/** Spherical and cylindrical coordinates are polar and Cartesian ones in the meridian plane, on either side of θ. */
const aroundAzimuth = ([[a, b], [c, d]]: Matrix): Matrix => [
  [a, 0, b],
  [0, 1, 0],
  [c, 0, d],
]

function sphericalByCartesian([x, y, z]: number[]): Matrix {
  const [[dx, dy], azimuth] = polarByCartesian([x, y])
  const [radius, elevation] = polarByCartesian([hypot(x, y), z]).map(([byRho, byZ]) => [byRho * dx, byRho * dy, byZ])
  return [radius, [...azimuth, 0], elevation]
}

function cartesianBySpherical([r, theta, phi]: number[]): Matrix {
  const [[rhoByR, rhoByPhi], [zByR, zByPhi]] = cartesianByPolar([r, phi])
  const plane = cartesianByPolar([r * cos(phi), theta])
  return [...plane.map(([byRho, byTheta]) => [byRho * rhoByR, byTheta, byRho * rhoByPhi]), [zByR, 0, zByPhi]]
}

const CONVERSIONS: Record<CoordinateSystem, Record<string, Conversion>> = {
  cartesian: {
    polar: { dimension: 2, apply: ([x, y]) => [hypot(x, y), angleOf(y, x)], byPoint: polarByCartesian },
    cylindrical: {
      dimension: 3,
      apply: ([x, y, z]) => [hypot(x, y), angleOf(y, x), z],
      byPoint: (point) => withHeight(polarByCartesian(point)),
    },
    spherical: {
      dimension: 3,
      apply: ([x, y, z]) => [hypot(x, y, z), angleOf(y, x), angleOf(z, hypot(x, y))],
      byPoint: sphericalByCartesian,
    },
  },
  polar: {
    cartesian: {
      dimension: 2,
      apply: ([rho, theta]) => [rho * cos(theta), rho * sin(theta)],
      byPoint: cartesianByPolar,
    },
  },
  cylindrical: {
    cartesian: {
      dimension: 3,
      apply: ([rho, theta, z]) => [rho * cos(theta), rho * sin(theta), z],
      byPoint: (point) => withHeight(cartesianByPolar(point)),
    },
    spherical: {
      dimension: 3,
      apply: ([rho, theta, z]) => [hypot(rho, z), theta, angleOf(z, rho)],
      byPoint: ([rho, , z]) => aroundAzimuth(polarByCartesian([rho, z])),
    },
  },
  spherical: {
    cartesian: {
      dimension: 3,
      apply: ([r, theta, phi]) => [r * cos(phi) * cos(theta), r * cos(phi) * sin(theta), r * sin(phi)],
      byPoint: cartesianBySpherical,
    },
    cylindrical: {
      dimension: 3,
      apply: ([r, theta, phi]) => [r * cos(phi), theta, r * sin(phi)],
      byPoint: ([r, , phi]) => aroundAzimuth(cartesianByPolar([r, phi])),
    },
  },
}

const systemsOf = new WeakMap<Transformation, { from: CoordinateSystem; to: CoordinateSystem; dimension: number }>()

/** The change from one system of coordinates to another. */
export function convert(from: CoordinateSystem, to: CoordinateSystem): Transformation {
  const targets = choose('coordinate system', from, CONVERSIONS)
  if (from === to) return identity
  const conversion = choose(`system to convert ${from} coordinates to`, to, targets)
  const map = createTransformation({ ...conversion, kind: 'conversion', inverse: () => convert(to, from) })
  systemsOf.set(map, { from, to, dimension: conversion.dimension })
  return map
}

/** The direct conversion, if these are two conversions that meet. */
export function joinConversions(outer: Transformation, inner: Transformation): Transformation | undefined {
  const first = systemsOf.get(inner)
  const second = systemsOf.get(outer)
  const meet = first && second && first.to === second.from && first.dimension === second.dimension
  return meet ? convert(first.from, second.to) : undefined
}
