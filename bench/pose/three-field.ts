import { BoxGeometry, InstancedMesh, MathUtils, Matrix4, Object3D, Scene, Vector3 } from 'three'
import { BLUEPRINT, GROWTH, positionOf, STEM_WIDTH } from './blueprint.ts'

/** The same field as a three.js tree. A joint has no scale, which its children would inherit; its instance has. */
export interface ThreeField {
  readonly scene: Scene
  readonly joints: Object3D[]
  readonly lengths: Float64Array
  readonly stems: InstancedMesh
  readonly leaves: InstancedMesh
}

export function createThreeField(plants: number): ThreeField {
  const scene = new Scene()
  const joints: Object3D[] = []
  const lengths = new Float64Array(plants * BLUEPRINT.length)
  for (let plant = 0; plant < plants; plant++) {
    const root = new Object3D()
    root.position.fromArray(positionOf(plant))
    root.rotation.y = -Math.PI / 2
    scene.add(root)
    const first = joints.length
    for (const { parent, isBranch, length, roll, pitch } of BLUEPRINT) {
      const joint = new Object3D()
      const turn = MathUtils.degToRad(roll)
      joint.rotation.set(turn, MathUtils.degToRad(pitch), 0)
      if (isBranch) joint.position.set(0, Math.sin(turn), -Math.cos(turn)).multiplyScalar(STEM_WIDTH / 2)
      const bearer = parent < 0 ? root : joints[first + parent]
      bearer.add(joint)
      lengths[joints.length] = length
      joints.push(joint)
    }
  }
  const [stems, leaves] = [0, 1].map(() => new InstancedMesh(new BoxGeometry(), undefined, joints.length / 2))
  return { scene, joints, lengths, stems, leaves }
}

const matrix = new Matrix4()
const size = new Vector3()

/** Lengthens every organ, and brings the instances up to date. */
export function growThreeField({ scene, joints, lengths, stems, leaves }: ThreeField): void {
  for (let first = 0; first < joints.length; first += BLUEPRINT.length) {
    for (let at = 0; at < BLUEPRINT.length; at++) {
      const { parent } = BLUEPRINT[at]
      lengths[first + at] *= GROWTH
      if (parent >= 0) joints[first + at].position.x = lengths[first + parent]
    }
  }
  scene.updateMatrixWorld()
  for (let organ = 0; organ < joints.length; organ++) {
    const { symbol, width } = BLUEPRINT[organ % BLUEPRINT.length]
    const mesh = symbol === 'Leaf' ? leaves : stems
    mesh.setMatrixAt(organ >> 1, matrix.copy(joints[organ].matrixWorld).scale(size.set(lengths[organ], width, width)))
  }
  stems.instanceMatrix.needsUpdate = true
  leaves.instanceMatrix.needsUpdate = true
}
