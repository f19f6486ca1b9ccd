// Growing plants in a three.js scene, pruned by a click:  npx vite examples/web
import { advance, createWorld, prune, sow, startGrowth, symbolOf } from 'phytomer'
import { maize } from 'phytomer/library'
import { createPlants } from 'phytomer/three'
import { Raycaster, Vector2 } from 'three'
import { createGarden } from './garden.ts'

const canvas = document.querySelector('canvas') as HTMLCanvasElement
const day = document.querySelector('#day') as HTMLElement
const news = document.querySelector('#news') as HTMLElement
const { renderer, scene, camera } = createGarden(canvas)

const world = createWorld()
sow(world, maize(), { count: 12, density: 4, corner: [-0.9, -0.9] })
const season = startGrowth(world, { steps: 115 })

const plants = createPlants(world)
scene.add(plants)

let last: number | undefined
renderer.setAnimationLoop((now) => {
  advance(world, (now - (last ?? now)) / 1000, { stepsPerSecond: 8 })
  last = now
  renderer.render(scene, camera)
  day.textContent = `Day ${season.step}`
})

const pressed = new Vector2()
canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => pressed.set(offsetX, offsetY))
canvas.addEventListener('click', ({ offsetX: x, offsetY: y }) => {
  const isDrag = pressed.distanceTo(new Vector2(x, y)) > 4
  if (isDrag) return
  const raycaster = new Raycaster()
  raycaster.setFromCamera(new Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight), camera)
  const hit = plants.pick(raycaster)
  if (!hit) return
  news.textContent = `Pruned ${symbolOf(world, hit.node)} ${hit.id}, ${hit.point.y.toFixed(2)} m above the ground.`
  prune(world, hit.node)
})
