// A growing tree in a three.js scene, pruned by a click:  npx vite examples/web
import { advance, ancestors, createWorld, prune, runSimulation, sow, startGrowth, symbolOf } from 'phytomer'
import { tree } from 'phytomer/library'
import { createPlants } from 'phytomer/three'
import { Raycaster, Vector2 } from 'three'
import { createGarden } from './garden.ts'

const canvas = document.querySelector('canvas') as HTMLCanvasElement
const day = document.querySelector('#day') as HTMLElement
const news = document.querySelector('#news') as HTMLElement
const { renderer, scene, camera } = createGarden(canvas)

const world = createWorld()
sow(world, tree(), { table: [{ x: 0, y: 0 }], seed: 2 })
// A tree's step is two weeks. It is three years old when the page opens, and stops in its fifteenth summer.
const STEPS_A_YEAR = 26
const life = startGrowth(world, { steps: 14 * STEPS_A_YEAR + 12 })
runSimulation(world, { steps: 3 * STEPS_A_YEAR })

const plants = createPlants(world)
scene.add(plants)

let last: number | undefined
renderer.setAnimationLoop((now) => {
  advance(world, (now - (last ?? now)) / 1000, { stepsPerSecond: 5 })
  last = now
  renderer.render(scene, camera)
  day.textContent = `Year ${1 + Math.floor(life.step / STEPS_A_YEAR)}`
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
  // Twigs are too thin to hit, so a click on a leaf cuts the branch that bears it.
  const isLeaf = symbolOf(world, hit.node) === 'Leaf'
  const [branch = hit.node] = isLeaf ? ancestors(world, hit.node, { symbol: 'Internode', link: '+' }) : []
  news.textContent = `Pruned ${hit.point.y.toFixed(1)} m above the ground.`
  prune(world, branch)
})
