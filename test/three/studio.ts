import * as phytomer from 'phytomer'
import { createRenderer } from 'phytomer/render'
import { createPlants } from 'phytomer/three'
import * as three from 'three'
import * as specimens from './specimens.ts'

const SIZE = 200

/** A three.js scene on a clear background, seen from a point. */
function createStudio(eye: number[], target: number[]) {
  const renderer = new three.WebGLRenderer({ alpha: true, preserveDrawingBuffer: true })
  renderer.setSize(SIZE, SIZE)
  renderer.shadowMap.enabled = true
  const scene = new three.Scene()
  const camera = new three.PerspectiveCamera(30, 1, 0.5, 50)
  camera.position.fromArray(eye)
  camera.lookAt(new three.Vector3().fromArray(target))
  const shoot = () => {
    renderer.render(scene, camera)
    return renderer.domElement.toDataURL()
  }
  /** Shoots the scene with an object in it for the while. */
  const shootWith = (object: three.Object3D) => {
    scene.add(object)
    const picture = shoot()
    scene.remove(object)
    return picture
  }
  return { renderer, scene, camera, shoot, shootWith }
}

/** The same view by the regl renderer, whose world has z up. */
function shootWithRegl(world: phytomer.World, camera: three.Camera) {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE })
  const renderer = createRenderer(canvas, {
    background: 'transparent',
    shadows: false,
    occlusion: false,
    antialias: false,
  })
  renderer.show(world)
  const view = new three.Matrix4().makeRotationX(-Math.PI / 2).premultiply(camera.matrixWorldInverse)
  renderer.draw({ view: view.elements, projection: camera.projectionMatrix.elements })
  return canvas.toDataURL()
}

/** Ordinary three.js meshes from the triangles that the world exports, with normals that three computes. */
function bake(world: phytomer.World, material: three.Material) {
  const group = new three.Group().rotateX(-Math.PI / 2)
  for (const node of phytomer.roots(world).flatMap((root) => phytomer.descendants(world, root, { self: true }))) {
    const mesh = phytomer.organMesh(world, node)
    if (!mesh) continue
    const geometry = new three.BufferGeometry().setIndex([...mesh.triangles])
    geometry.setAttribute('position', new three.Float32BufferAttribute(mesh.positions, 3)).computeVertexNormals()
    group.add(Object.assign(new three.Mesh(geometry, material), { castShadow: true }))
  }
  return group
}

/** What the tests use inside the page. */
export const kit = { phytomer, three, createPlants, createStudio, shootWithRegl, bake, ...specimens }
Object.assign(globalThis, { kit })
