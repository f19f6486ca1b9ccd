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

const [WIDTH, HEIGHT] = [800, 600]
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

interface Side {
  readonly pixels: Uint8Array
  drawFrame(round: number): void
}

function createSide(open: (canvas: HTMLCanvasElement) => (round: number) => void, context: 'webgl' | 'webgl2'): Side {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT })
  const draw = open(canvas)
  const gl = canvas.getContext(context) as WebGLRenderingContext
  const pixels = new Uint8Array(4 * WIDTH * HEIGHT)
  return {
    pixels,
    drawFrame(round) {
      draw(round)
      gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels)
    },
  }
}

export const ours = createSide((canvas) => {
  const plain = { background: 'transparent', shadows: false, occlusion: false, gloss: false, antialias: false }
  const renderer = createRenderer(canvas, plain)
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

/** The share of the pixels that either side covers, and the share of those that both do. */
export function compareSilhouettes(): { covered: number; overlap: number } {
  let [either, both] = [0, 0]
  for (let alpha = 3; alpha < ours.pixels.length; alpha += 4) {
    if (ours.pixels[alpha] || baseline.pixels[alpha]) either++
    if (ours.pixels[alpha] && baseline.pixels[alpha]) both++
  }
  return { covered: either / (WIDTH * HEIGHT), overlap: both / either }
}
