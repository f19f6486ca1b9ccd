import {
  createRandom,
  createWorld,
  instancesOf,
  mergeMeshes,
  placePlant,
  scatter,
  sow,
  startGrowth,
  tick,
} from 'phytomer'
import { tree } from 'phytomer/library'
import { createRenderer } from 'phytomer/render'
import * as THREE from 'three'
import { coverOf, createSide, HEIGHT, PLAIN, WIDTH } from '../harness/canvas.ts'

const ORGANS = 4000
/** 100 × 100 trees, 7 m apart. */
const [SIDE, SPACING] = [100, 7]
const BASELINE_COPIES = 100

const world = createWorld()
const [plant] = sow(world, tree(), { count: 1 })
const simulation = startGrowth(world, { outputs: {} })
const countOrgans = (): number => instancesOf(world).batches.reduce((sum, { count }) => sum + count, 0)
while (countOrgans() < ORGANS && simulation.step < simulation.stepCount) tick(world)
if (countOrgans() < ORGANS) throw new Error(`The tree grew only ${countOrgans()} organs.`)
placePlant(world, plant, {})
const mesh = mergeMeshes(world, plant)

const random = createRandom(1)
const placements = Array.from({ length: SIDE * SIDE }, (_, at) => ({
  position: [at % SIDE, Math.floor(at / SIDE)].map((cell) => SPACING * (cell + 0.2 + 0.6 * random())).concat(0),
  rotation: 2 * Math.PI * random(),
  scale: 0.85 + 0.3 * random(),
}))
scatter(world, plant, placements)

const eye = new THREE.PerspectiveCamera(50, WIDTH / HEIGHT, 0.3, 1200)
eye.up.set(0, 0, 1)

/** Among the trees near one corner, towards the far one. Each frame is two metres further on, so levels change. */
function walk(round: number): void {
  eye.position.set(5 * SPACING + 2 * round, 5 * SPACING, 1.7)
  eye.lookAt(SIDE * SPACING, SIDE * SPACING, 1.7)
  eye.updateMatrixWorld()
}

export const ours = createSide((canvas) => {
  const renderer = createRenderer(canvas, { ...PLAIN, quality: 'high' })
  renderer.show(world)
  return (round) => {
    walk(round)
    renderer.draw({ view: eye.matrixWorldInverse.elements, projection: eye.projectionMatrix.elements })
  }
}, 'webgl')

function nearestInView(): THREE.Matrix4[] {
  walk(0)
  const frustum = new THREE.Frustum().setFromProjectionMatrix(
    eye.projectionMatrix.clone().multiply(eye.matrixWorldInverse),
  )
  return placements
    .map(({ position, rotation, scale }) => ({ foot: new THREE.Vector3().fromArray(position), rotation, scale }))
    .filter(({ foot }) => frustum.intersectsSphere(new THREE.Sphere(foot, SPACING / 2)))
    .sort((a, b) => a.foot.distanceTo(eye.position) - b.foot.distanceTo(eye.position))
    .slice(0, BASELINE_COPIES)
    .map(({ foot, rotation, scale }) =>
      new THREE.Matrix4().makeRotationZ(rotation).scale(new THREE.Vector3().setScalar(scale)).setPosition(foot),
    )
}

export const baseline = createSide((canvas) => {
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(mesh.positions, 3))
    .setIndex(new THREE.BufferAttribute(mesh.triangles, 1))
  geometry.computeVertexNormals()
  const material = new THREE.MeshLambertMaterial({ color: 0x4d802b, side: THREE.DoubleSide })
  const trees = new THREE.InstancedMesh(geometry, material, BASELINE_COPIES)
  for (const [at, matrix] of nearestInView().entries()) trees.setMatrixAt(at, matrix)
  const scene = new THREE.Scene().add(trees, new THREE.HemisphereLight(), new THREE.DirectionalLight())
  const renderer = new THREE.WebGLRenderer({ canvas, alpha: true })
  return (round) => {
    walk(round)
    renderer.render(scene, eye)
  }
}, 'webgl2')

export const compareSilhouettes = (): ReturnType<typeof coverOf> => coverOf(ours, baseline)
