import {
  BoxGeometry,
  CircleGeometry,
  Color,
  DirectionalLight,
  Fog,
  HemisphereLight,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  Scene,
  WebGLRenderer,
} from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'

interface Garden {
  renderer: WebGLRenderer
  scene: Scene
  camera: PerspectiveCamera
}

const SKY = 0xdce9f2

/** An ordinary three.js scene, which knows nothing of plants: a sun, a lawn, and a bed whose soil is at y = 0. */
export function createGarden(canvas: HTMLCanvasElement): Garden {
  const renderer = new WebGLRenderer({ canvas, antialias: true })
  renderer.shadowMap.enabled = true
  const scene = new Scene()
  scene.background = new Color(SKY)
  scene.fog = new Fog(SKY, 10, 32)

  const sun = new DirectionalLight(0xfff3dd, 2.6)
  sun.position.set(-3, 7, 4)
  sun.castShadow = true
  sun.shadow.mapSize.set(1024, 1024)
  Object.assign(sun.shadow.camera, { left: -2.6, right: 2.6, top: 3.2, bottom: -2, near: 3, far: 14 })
  scene.add(sun, new HemisphereLight(0xe8f1ff, 0xb5ad84, 1.7))

  const lawn = new Mesh(new CircleGeometry(60).rotateX(-Math.PI / 2), new MeshLambertMaterial({ color: 0xa5ab7c }))
  lawn.position.y = -0.16
  lawn.receiveShadow = true
  const block = (color: number, [width, height, depth]: number[], x: number, y: number, z: number): Mesh => {
    const mesh = new Mesh(new BoxGeometry(width, height, depth), new MeshLambertMaterial({ color }))
    mesh.position.set(x, y, z)
    return Object.assign(mesh, { castShadow: true, receiveShadow: true })
  }
  scene.add(lawn, block(0x6b513b, [2.4, 0.16, 2.4], 0, -0.08, 0))
  for (const side of [-1.23, 1.23]) {
    scene.add(block(0xb08d62, [2.52, 0.2, 0.06], 0, -0.06, side), block(0xb08d62, [0.06, 0.2, 2.4], side, -0.06, 0))
  }

  const camera = new PerspectiveCamera(36, 1, 0.1, 100)
  camera.position.set(3.6, 2.2, 5.9)
  const controls = new OrbitControls(camera, canvas)
  controls.target.set(0, 1.1, 0)
  controls.maxPolarAngle = Math.PI / 2
  controls.update()
  new ResizeObserver(() => {
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2))
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false)
    camera.aspect = canvas.clientWidth / canvas.clientHeight
    camera.zoom = Math.min(1, 1.1 * camera.aspect)
    camera.updateProjectionMatrix()
  }).observe(canvas)
  return { renderer, scene, camera }
}
