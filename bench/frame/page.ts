import {
  addInternode,
  addNode,
  createWorld,
  cylinderMesh,
  INSTANCE_SIZE,
  instancesOf,
  placePlant,
  reconstruct,
  setAttribute,
  tick,
} from 'phytomer'
import { createRenderer } from 'phytomer/render'
import * as THREE from 'three'
import { coverOf, createSide, HEIGHT, PLAIN, WIDTH } from '../harness/canvas.ts'

/** 64 × 64 shoots of 16 internodes. */
const [SIDE, INTERNODES] = [64, 16]
const SPACING = 0.25
/** In metres. Every internode has each in turn. */
const LENGTHS = [0.05, 0.06]

const mesh = cylinderMesh({ sides: 6 })
const world = createWorld()
const organs = Array.from({ length: SIDE * SIDE }, (_, at) => {
  let node = addNode(world, undefined, { symbol: 'Plant' })
  reconstruct(world, node, { meshes: { Internode: mesh } })
  placePlant(world, node, { position: [SPACING * (at % SIDE), SPACING * Math.floor(at / SIDE), 0], rotation: at })
  return Array.from({ length: INTERNODES }, () => {
    node = addInternode(world, node, { length: LENGTHS[0], width: 0.03, yEuler: 4 })
    return node
  })
}).flat()

function moveOrgans(round: number): void {
  for (const organ of organs) setAttribute(world, organ, 'Length', LENGTHS[round % 2])
  tick(world)
}

/** The baseline is handed its matrices ready made, so that only we pay for posing the plants. */
const matrices = LENGTHS.map((_, round) => {
  moveOrgans(round)
  const { data } = instancesOf(world).batches[0]
  return organs.map((_, slot) => {
    const rows = data.subarray(slot * INSTANCE_SIZE, slot * INSTANCE_SIZE + 12)
    return new THREE.Matrix4().fromArray([...rows, 0, 0, 0, 1]).transpose()
  })
})

const eye = new THREE.PerspectiveCamera(30, WIDTH / HEIGHT, 1, 100)
eye.up.set(0, 0, 1)
eye.position.set(20, -14, 16)
eye.lookAt(8, 8, 0)
eye.updateMatrixWorld()

export const ours = createSide((canvas) => {
  const renderer = createRenderer(canvas, { ...PLAIN, detailLevels: false })
  return (round) => {
    moveOrgans(round)
    renderer.show(world)
    renderer.draw({ view: eye.matrixWorldInverse.elements, projection: eye.projectionMatrix.elements })
  }
}, 'webgl')

export const baseline = createSide((canvas) => {
  const renderer = new THREE.WebGLRenderer({ canvas, alpha: true })
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(Float32Array.from(mesh.positions), 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(Float32Array.from(mesh.normals), 3))
    .setIndex([...mesh.triangles])
  const material = new THREE.MeshLambertMaterial({ color: 0xdcdcdc, side: THREE.DoubleSide })
  const instanced = new THREE.InstancedMesh(geometry, material, organs.length)
  instanced.instanceMatrix.setUsage(THREE.DynamicDrawUsage)
  instanced.frustumCulled = false
  const scene = new THREE.Scene().add(instanced, new THREE.HemisphereLight(), new THREE.DirectionalLight())
  return (round) => {
    const poses = matrices[round % 2]
    for (let slot = 0; slot < poses.length; slot++) instanced.setMatrixAt(slot, poses[slot])
    instanced.instanceMatrix.needsUpdate = true
    renderer.render(scene, eye)
  }
}, 'webgl2')

export const compareSilhouettes = (): ReturnType<typeof coverOf> => coverOf(ours, baseline)
