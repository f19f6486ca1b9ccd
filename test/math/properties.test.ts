import fc from 'fast-check'
import { glMatrix } from 'gl-matrix'
import { Euler, Matrix4, Quaternion, Vector3 } from 'three'
import { describe, expect, it } from 'vitest'
import { curves, maps, PhytomerError, poses, rotations } from '../../src/index.ts'
import { expectNear } from '../support/shape-cases.ts'

const real = (size) => fc.integer({ min: -1000, max: 1000 }).map((value) => (size * value) / 1000)
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length })
const point = list(real(10), 3)
const offAxis = point.filter(([x, y]) => Math.hypot(x, y) > 0.5 && Math.abs(y) > 0.01)
const rotation = list(real(1), 4)
  .filter((parts) => Math.hypot(...parts) > 0)
  .map(rotations.fromQuaternion)
const pose = fc.record({ position: point, rotation })
const holds = (...parts) => fc.assert(fc.property(...parts))

const expectSameTurn = (actual, expected, tolerance = 1e-12) =>
  expectNear(rotations.toMatrix(actual), rotations.toMatrix(expected), tolerance)
const toThree = ([w, x, y, z]) => new Quaternion(x, y, z, w)
const fromThree = ({ w, x, y, z }) => [w, x, y, z]
const threeMatrix = ({ position, rotation }) =>
  new Matrix4().compose(new Vector3(...position), toThree(rotation), new Vector3(1, 1, 1))

function differences(f, at) {
  const step = 1e-6
  return f(at).map((_, row) =>
    at.map(
      (value, column) => (f(at.with(column, value + step))[row] - f(at.with(column, value - step))[row]) / (2 * step),
    ),
  )
}

describe('poses', () => {
  it('compose, invert and divide as the matrices of three.js do', () => {
    holds(pose, pose, (a, b) => {
      expectNear(threeMatrix(poses.compose(a, b)).elements, threeMatrix(a).multiply(threeMatrix(b)).elements)
      expectNear(
        threeMatrix(poses.divideLeft(a, b)).elements,
        threeMatrix(a).invert().multiply(threeMatrix(b)).elements,
      )
      expectNear(
        threeMatrix(poses.divideRight(a, b)).elements,
        threeMatrix(a).multiply(threeMatrix(b).invert()).elements,
      )
    })
  })

  it('move a batch as they move each point, and back', () => {
    holds(pose, fc.array(point, { maxLength: 4 }), (a, points) => {
      const expected = points.map((p) => new Vector3(...p).applyMatrix4(threeMatrix(a)).toArray())
      expectNear(poses.applyToAll(a, points.flat()), expected.flat(), 1e-12)
      expectNear(
        points.map((p) => poses.apply(a, p)),
        expected,
        1e-12,
      )
      expectNear(points.map(maps.fromPose(a)), expected, 1e-12)
      expectNear(
        expected.map((p) => poses.applyInverse(a, p)),
        points,
        1e-12,
      )
    })
  })

  it('interpolate from one end to the other along the shorter arc', () => {
    holds(pose, pose, real(1), (a, b, t) => {
      const alignment = Math.abs(toThree(a.rotation).dot(toThree(b.rotation)))
      fc.pre(alignment > 1e-6 && alignment < 0.999)
      const between = poses.interpolate(a, b, Math.abs(t))
      expectSameTurn(between.rotation, fromThree(toThree(a.rotation).slerp(toThree(b.rotation), Math.abs(t))), 1e-9)
      expectNear(between.position, new Vector3(...a.position).lerp(new Vector3(...b.position), Math.abs(t)).toArray())
    })
  })

  it("leave gl-matrix's array type alone", () => {
    expect(glMatrix.ARRAY_TYPE).toBe(Float32Array)
  })
})

describe('rotations', () => {
  const ORDERS = ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX', 'XYX', 'XZX', 'YXY', 'YZY', 'ZXZ', 'ZYZ']

  it('come back from every parameterisation', () => {
    holds(rotation, (q) => {
      const { axis, angle } = rotations.toAxisAngle(q)
      const hopf = rotations.toHopf(q)
      expectSameTurn(rotations.fromAxisAngle(axis, angle), q)
      expectSameTurn(rotations.fromHopf(hopf.direction, hopf.angle), q, 1e-10)
      expectSameTurn(rotations.fromMatrix(rotations.toMatrix(q)), q)
      expectSameTurn(rotations.fromRotationVector(rotations.toRotationVector(q)), q)
      expectSameTurn(rotations.fromModifiedRodrigues(rotations.toModifiedRodrigues(q)), q)
      if (q[0] !== 0) expectSameTurn(rotations.fromRodrigues(rotations.toRodrigues(q)), q)
    })
  })

  it('come back from all twelve Euler orders, at and near gimbal lock too', () => {
    const middle = fc.oneof(real(3), fc.constantFrom(0, Math.PI, Math.PI / 2, -Math.PI / 2, 1e-10, Math.PI / 2 - 1e-10))
    holds(real(3), middle, real(3), (...angles) => {
      for (const order of ORDERS) {
        const q = rotations.fromEuler(order, angles)
        expectSameTurn(rotations.fromEuler(order, rotations.toEuler(order, q)), q, 1e-10)
      }
    })
  })

  it('read Euler angles as three.js does', () => {
    holds(point, ([x, y, z]) => {
      expectSameTurn(
        rotations.fromEuler('ZYX', [z, y, x]),
        fromThree(new Quaternion().setFromEuler(new Euler(x, y, z, 'ZYX'))),
      )
    })
  })

  it('carry a direction to any other, even to one that is opposite or nearly so', () => {
    holds(
      offAxis,
      offAxis,
      fc.constantFrom(0, 1e-17, 1e-16, 1e-15, 1e-12, 1e-8, 1),
      fc.constantFrom(1, 3, 0.7),
      (from, nudge, size, factor) => {
        const to = from.map((value, axis) => -factor * value + size * nudge[axis])
        fc.pre(Math.hypot(...to) > 0)
        const turned = new Vector3(...rotations.apply(rotations.between(from, to), from))
        expectNear(turned.normalize().toArray(), new Vector3(...to).normalize().toArray(), 1e-12)
      },
    )
  })

  it('have Jacobians that agree with finite differences', () => {
    const { jacobians, compose, fromRotationVector, apply, fromQuaternion } = rotations
    holds(rotation, point, (q, x) => {
      const raw = q.map((value) => 3 * value)
      const pairs = [
        [jacobians.tangentBody(q), differences((d) => compose(q, fromRotationVector(d)), [0, 0, 0])],
        [jacobians.tangentWorld(q), differences((d) => compose(fromRotationVector(d), q), [0, 0, 0])],
        [jacobians.tangentBasis(q), differences((g) => compose(q, rotations.fromRodrigues(g)), [0, 0, 0])],
        [jacobians.normalize(raw), differences(fromQuaternion, raw)],
        [jacobians.rotateByTangent(q, x), differences((d) => apply(compose(q, fromRotationVector(d)), x), [0, 0, 0])],
        [jacobians.rotateByQuaternion(q, x), differences((u) => apply(fromQuaternion(u), x), q)],
        [jacobians.quaternionByModifiedRodrigues(x), differences(rotations.fromModifiedRodrigues, x)],
      ]
      for (const [exact, estimate] of pairs) expectNear(exact, estimate, 1e-6)
    })
  })
})

describe('maps', () => {
  const system = fc.constantFrom('cartesian', 'cylindrical', 'spherical')

  it('are undone by their inverses in any dimension', () => {
    const sized = fc
      .integer({ min: 1, max: 5 })
      .chain((size) => fc.tuple(list(list(real(1), size), size), list(real(5), size)))
    holds(sized, fc.nat(4), ([rows, x], shift) => {
      const dominant = rows.map((row, at) => row.with((at + shift) % rows.length, 6))
      const map = maps.affine(dominant, x)
      expectNear(map.inverse()(map(x)), x, 1e-12)
      expect(maps.isClose(maps.compose(map, map.inverse()), maps.identity, { absolute: 1e-12 })).toBe(true)
    })
  })

  it('invert a matrix whose rows or columns have very different units', () => {
    expectNear(
      maps
        .linear([
          [1e-20, 0],
          [0, 1],
        ])
        .inverse()([1e-20, 2]),
      [1, 2],
    )
    expectNear(
      maps
        .linear([
          [1, 1e-20],
          [1, -1e-20],
        ])
        .inverse()([2e-20, 0]),
      [0, 1],
    )
  })

  it('have the derivatives of finite differences through conversions and pairs', () => {
    holds(system, system, offAxis, (from, to, x) => {
      const start = maps.convert('cartesian', from)(x)
      const through = (shift) => maps.compose(maps.convert(from, to), maps.translation(shift))
      expectNear(through([0, 0, 0]).byPoint(start), differences(maps.convert(from, to), start), 1e-6)
      expectNear(
        through([0, 0, 0]).byParameters(start),
        differences((shift) => through(shift)(start), [0, 0, 0]),
        1e-6,
      )
      expectNear(maps.convert(from, to).inverse()(maps.convert(from, to)(start)), start)
    })
  })

  it('take a function of your own, and linearise it', () => {
    const square = maps.custom(([x, y]) => [x * x, x * y], { inverse: ([a, b]) => [Math.sqrt(a), b / Math.sqrt(a)] })
    const tangent = maps.linearize(square, [3, 2])
    expectNear(
      [tangent.matrix, tangent.vector],
      [
        [
          [6, 0],
          [2, 3],
        ],
        [-9, -6],
      ],
      1e-8,
    )
    expectNear(maps.compose(maps.translation([1, 1]), square).inverse()([10, 7]), [3, 2])
  })

  it('compare by matrix and vector, whatever their kinds', () => {
    const unitRows = [
      [1, 0],
      [0, 1],
    ]
    expect(maps.isClose(maps.translation([1, 2]), maps.affine(unitRows, [1, 2 + 1e-12]))).toBe(true)
    expect(maps.isClose(maps.translation([1, 2]), maps.affine(unitRows, [1, 2 + 1e-12]), { relative: 0 })).toBe(false)
    expect(maps.isClose(maps.linear(unitRows), maps.translation([0, 1]))).toBe(false)
  })
})

describe('a profile curve', () => {
  it('stays within its keys, whichever way z runs', () => {
    holds(list(real(1), 5), fc.constantFrom(1, -100), (radii, direction) => {
      const samples = curves
        .profile(
          radii.map((r, at) => [direction * at * at, r]),
          32,
        )
        .map(([, r]) => r)
      expect(Math.max(...samples)).toBeLessThanOrEqual(Math.max(...radii) + 1e-12)
      expect(Math.min(...samples)).toBeGreaterThanOrEqual(Math.min(...radii) - 1e-12)
      expectNear(
        [0, 2, 8, 18, 32].map((at) => samples[at]),
        radii,
      )
    })
  })
})

describe('bad input', () => {
  it.each([
    [() => poses.create({ position: [0, Number.NaN, 0] }), /position cannot be \[0, NaN, 0\]/],
    [() => poses.create({ orientation: [1, 0, 0, 0] }), /no option "orientation"/],
    [() => poses.interpolate(poses.identity, poses.identity, Number.NaN), /t cannot be NaN/],
    [() => poses.apply(poses.identity, [1, 2]), /3 finite numbers/],
    [() => rotations.fromAxisAngle([0, 0, 0], 1), /not zero/],
    [() => rotations.fromEuler('XXY', [1, 2, 3]), /order cannot be "XXY"/],
    [() => rotations.toEuler('XY', rotations.identity), /three of X, Y and Z/],
    [
      () =>
        rotations.fromMatrix([
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, -1],
        ]),
      /right-handed/,
    ],
    [() => rotations.toRodrigues([0, 1, 0, 0]), /half turn/],
    [() => maps.convert('polar', 'spherical'), /Use one of cartesian/],
    [() => maps.convert('cartesian', 'spherical').byPoint([0, 0, 1]), /on the axis/],
    [() => maps.compose(maps.translation([1, 2]), maps.translation([1, 2, 3])), /one dimension/],
    [
      () =>
        maps
          .linear([
            [0.1, 0.2, 0.3],
            [0.4, 0.5, 0.6],
            [0.7, 0.8, 0.9],
          ])
          .inverse(),
      /singular/,
    ],
    [() => maps.custom((x) => x).inverse(), /no known inverse/],
    [
      () =>
        curves.profile(
          [
            [0, 1],
            [1, 1],
            [1, 2],
          ],
          4,
        ),
      /only rises or only falls/,
    ],
    [
      () =>
        curves.bezier(
          [
            [0, 0],
            [1, 1],
          ],
          { weights: [1] },
        ),
      /2 finite numbers/,
    ],
  ])('is refused with a message like $1', (call, message) => {
    expect(call).toThrow(PhytomerError)
    expect(call).toThrow(message)
  })
})
