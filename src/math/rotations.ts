export { fromHopf, type HopfOptions, toHopf } from './hopf.ts'
export {
  apply,
  between,
  compose,
  fromAxisAngle,
  fromQuaternion,
  identity,
  invert,
  power,
  principal,
  toAxisAngle,
  toMatrix,
} from './quaternion.ts'
export {
  fromEuler,
  fromMatrix,
  fromModifiedRodrigues,
  fromRodrigues,
  fromRotationVector,
  toEuler,
  toModifiedRodrigues,
  toRodrigues,
  toRotationVector,
} from './rotation-forms.ts'
/** Derivatives of rotations, each named for what is varied. */
export * as jacobians from './rotation-jacobians.ts'
