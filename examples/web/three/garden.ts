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

/** An ordinary three.js scene, which knows nothing of plants: a sun, a lawn at y = 0 and a bench. */
export function createGarden(canvas: HTMLCanvasElement): Garden {
  const renderer = new WebGLRenderer({ canvas, antialias: true })
  renderer.shadowMap.enabled = true
  const scene = new Scene()
  scene.background = new Color(SKY)
  scene.fog = new Fog(SKY, 35, 110)

  const sun = new DirectionalLight(0xfff3dd, 2.6)
  sun.position.set(-9, 21, 12)
  sun.castShadow = true
  sun.shadow.mapSize.set(1024, 1024)
  Object.assign(sun.shadow.camera, { left: -8, right: 8, top: 11, bottom: -6, near: 8, far: 40 })
  scene.add(sun, new HemisphereLight(0xe8f1ff, 0xb5ad84, 1.7))

  const lawn = new Mesh(new CircleGeometry(200).rotateX(-Math.PI / 2), new MeshLambertMaterial({ color: 0xa5ab7c }))
  lawn.receiveShadow = true
  scene.add(lawn)
  const wood = new MeshLambertMaterial({ color: 0xb08d62 })
  const addPlank = ([width, height, depth]: number[], x: number, y: number, z: number): void => {
    const plank = new Mesh(new BoxGeometry(width, height, depth), wood)
    plank.position.set(2.6 + x, y, 1.6 + z)
    scene.add(Object.assign(plank, { castShadow: true, receiveShadow: true }))
  }
  addPlank([1.8, 0.06, 0.45], 0, 0.45, 0)
  addPlank([1.8, 0.3, 0.05], 0, 0.75, -0.22)
  for (const side of [-0.75, 0.75]) addPlank([0.08, 0.45, 0.42], side, 0.22, 0)

  const camera = new PerspectiveCamera(36, 1, 0.5, 300)
  camera.position.set(6, 5, 20)
  const controls = new OrbitControls(camera, canvas)
  controls.target.set(0, 4.8, 0)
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
