import { PhytomerError } from '../error.ts'
import { type AffineKind, affine, createAffine, translation } from './affine.ts'
import { badValue } from './arguments.ts'
import { joinConversions } from './coordinates.ts'
import { areClose, diagonal, type Matrix, product, sideBySide, type Tolerance, timesVector } from './dense.ts'
import { createTransformation, identity, type Transformation } from './transformation.ts'

function checkMap(caller: string, map: Transformation): void {
  if (typeof map === 'function' && typeof map.byPoint === 'function') return
  throw badValue(caller, 'a map', map, 'one made by maps; maps.custom takes a function of your own')
}

/** One map that does the work of several. The last acts first. Affine maps fold into one matrix. */
export function compose(...factors: Transformation[]): Transformation {
  for (const map of factors) checkMap('maps.compose', map)
  return factors.reduceRight((inner, outer) => composeTwo(outer, inner), identity)
}

function composeTwo(outer: Transformation, inner: Transformation): Transformation {
  if (outer.kind === 'identity') return inner
  if (inner.kind === 'identity') return outer
  if (!outer.matrix || !inner.matrix) return joinConversions(outer, inner) ?? pair(outer, inner)
  if (outer.matrix[0].length !== inner.matrix.length) {
    const mismatch = `a map that gives ${inner.matrix.length} coordinates feeds one that takes ${outer.matrix[0].length}`
    throw new PhytomerError('bad-option', `maps.compose: ${mismatch}. Use maps of one dimension.`)
  }
  const kind = outer.kind === inner.kind ? (outer.kind as AffineKind) : 'affine'
  return createAffine(kind, product(outer.matrix, inner.matrix), outer(inner.vector as number[]))
}

function pair(outer: Transformation, inner: Transformation): Transformation {
  return createTransformation({
    kind: 'pair',
    apply: (point) => outer(inner(point)),
    inverse: () => compose(inner.inverse(), outer.inverse()),
    byPoint: (point) => product(outer.byPoint(inner(point)), inner.byPoint(point)),
    byParameters: (point) => {
      const own = outer.byParameters(inner(point))
      const inherited = inner.byParameters(point)
      return inherited[0].length === 0 ? own : sideBySide(own, product(outer.byPoint(inner(point)), inherited))
    },
  })
}

/** The same map acting about `center` in place of the origin. */
export function recenter(map: Transformation, center: ArrayLike<number>): Transformation {
  const shift = translation(center)
  return compose(shift, map, shift.inverse())
}

/** The affine map that has the same value and derivative at a point. */
export function linearize(map: Transformation, point: ArrayLike<number>): Transformation {
  checkMap('maps.linearize', map)
  const slope = map.byPoint(point)
  const reach = timesVector(slope, Array.from(point))
  return affine(
    slope,
    map(point).map((value, at) => value - reach[at]),
  )
}

/**
 * Whether two affine maps, of whatever kinds, have close matrices and close vectors; `{ relative: 0 }` asks for
 * equality. Any other map is close only to itself.
 */
export function isClose(a: Transformation, b: Transformation, tolerance: Tolerance = {}): boolean {
  for (const map of [a, b]) checkMap('maps.isClose', map)
  const size = (a.vector ?? b.vector)?.length ?? 0
  const [first, second] = [a, b].map((map): Pick<Transformation, 'vector'> & { matrix?: Matrix } =>
    map.kind === 'identity' ? { matrix: diagonal(size), vector: new Array(size).fill(0) } : map,
  )
  if (!first.matrix || !first.vector || !second.matrix || !second.vector) return a === b
  return (
    areClose(first.matrix.flat(), second.matrix.flat(), tolerance) && areClose(first.vector, second.vector, tolerance)
  )
}
