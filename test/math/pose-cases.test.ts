import { describe, it } from 'vitest'
import { maps, poses, rotations } from '../../src/index.ts'
import { readCases } from '../support/cases.ts'
import { checkCase, inThrees } from '../support/shape-cases.ts'

const ROTATION_FORMS = {
  quaternion: ({ quaternion }) => rotations.fromQuaternion(quaternion),
  euler: ({ euler, angles }) => rotations.fromEuler(euler, angles),
  axis: ({ axis, angle }) => rotations.fromAxisAngle(axis, angle),
  rotationVector: ({ rotationVector }) => rotations.fromRotationVector(rotationVector),
  mrp: ({ mrp }) => rotations.fromModifiedRodrigues(mrp),
  rodrigues: ({ rodrigues }) => rotations.fromRodrigues(rodrigues),
  matrix: ({ matrix }) => rotations.fromMatrix(matrix),
}

const rotationOf = (form) => ROTATION_FORMS[Object.keys(ROTATION_FORMS).find((key) => key in form)](form)

const POSE_OPERATORS = {
  mul: poses.compose,
  inv: poses.invert,
  rdiv: poses.divideRight,
  ldiv: poses.divideLeft,
  cmul: poses.composeParts,
  crdiv: poses.dividePartsRight,
  cldiv: poses.dividePartsLeft,
  interp: (...operands) => poses.interpolate(...[poses.identity, ...operands].slice(-3)),
}

function poseFrom(form) {
  if (typeof form === 'number') return form
  if (Array.isArray(form)) return POSE_OPERATORS[form[0]](...form.slice(1).map(poseFrom))
  return poses.create({ position: form.position, rotation: rotationOf(form.rotation) })
}

const MAP_OPERATORS = {
  compose: (outer, inner) => maps.compose(mapFrom(outer), mapFrom(inner)),
  inv: (map) => mapFrom(map).inverse(),
  recenter: (map, center) => maps.recenter(mapFrom(map), center),
}

function mapFrom(form) {
  if (Array.isArray(form)) return MAP_OPERATORS[form[0]](...form.slice(1))
  if (form.convert) return maps.convert(...form.convert)
  if (form.linear && form.translation) return maps.affine(form.linear, form.translation)
  return form.linear ? maps.linear(form.linear) : maps.translation(form.translation)
}

function withSingularity(run) {
  const warnings = []
  return { ...run({ onWarning: (warning) => warnings.push(warning) }), singular: warnings.length > 0 }
}

const bothForms = (quaternion) => ({ quaternion, matrix: rotations.toMatrix(quaternion) })

const OPERATIONS = {
  'pose.evaluate': ({ pose }) => ({ position: poseFrom(pose).position, ...bothForms(poseFrom(pose).rotation) }),
  'pose.points': ({ pose, points, inverse }) => ({
    points: inThrees(poses.applyToAll(inverse ? poses.invert(poseFrom(pose)) : poseFrom(pose), points.flat())),
  }),
  'pose.close': ({ a, b, signAware, atol }) => ({
    close: poses.isClose(poseFrom(a), poseFrom(b), { signAware, absolute: atol }),
  }),
  hopf: ({ z, angle }) => withSingularity((options) => bothForms(rotations.fromHopf(z, angle, options))),
  'hopf.inverse': ({ rotation }) =>
    withSingularity((options) => {
      const { direction, angle } = rotations.toHopf(rotationOf(rotation), options)
      return { z: direction, angle }
    }),
  'rotation.convert': ({ rotation, order }) => {
    const turn = rotationOf(rotation)
    return {
      ...bothForms(rotations.principal(turn)),
      ...rotations.toAxisAngle(turn),
      rotationVector: rotations.toRotationVector(turn),
      mrp: rotations.toModifiedRodrigues(turn),
      angles: order && rotations.toEuler(order, turn),
    }
  },
  'rotation.between': ({ from, to }) => ({ quaternion: rotations.between(from, to) }),
  'rotation.jacobian': ({ kind, at, point }) => ({
    jacobian: rotations.jacobians[kind.replace('Mrp', 'ModifiedRodrigues')](at, point),
  }),
  'map.evaluate': ({ map: form, point }) => {
    const map = mapFrom(form)
    return {
      kind: map.kind,
      linear: map.matrix,
      translation: map.vector,
      value: point && map(point),
      get byPoint() {
        return map.byPoint(point)
      },
      get byParameters() {
        return map.byParameters(point)
      },
    }
  },
}

describe('the acceptance cases for poses and maps', () => {
  for (const testCase of readCases('pose')) {
    it(testCase.name, () => checkCase(testCase, OPERATIONS[testCase.operation]))
  }
})
