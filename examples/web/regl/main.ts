// Plants drawn into a host's regl context, with the host's camera and depth buffer:  npx vite examples/web
import { mat4 } from 'gl-matrix'
import { advance, createWorld, sow, startGrowth } from 'phytomer'
import { maize } from 'phytomer/library'
import { createRenderer, REGL_EXTENSIONS } from 'phytomer/render'
import createRegl from 'regl'
import { createFence } from './fence.ts'

const canvas = document.querySelector('canvas') as HTMLCanvasElement
const day = document.querySelector('#day') as HTMLElement
const regl = createRegl({ canvas, extensions: [...REGL_EXTENSIONS] })
const drawFence = createFence(regl)

const world = createWorld()
sow(world, maize(), { count: 9, density: 4, corner: [-0.75, -0.75] })
const season = startGrowth(world, { steps: 110 })
const plants = createRenderer(regl, { wind: 0.3 })

new ResizeObserver(() => Object.assign(canvas, { width: canvas.clientWidth, height: canvas.clientHeight })).observe(
  canvas,
)

const [view, projection, worldToClip] = [mat4.create(), mat4.create(), mat4.create()]
let last: number | undefined
regl.frame(({ time, viewportWidth, viewportHeight }) => {
  const { steps, blend } = advance(world, time - (last ?? time))
  last = time
  if (steps > 0) plants.show(world, { interpolate: true })

  const turn = 0.5 + 0.04 * time
  const aspect = viewportWidth / viewportHeight
  const distance = 6.5 / Math.min(1, aspect)
  mat4.lookAt(view, [distance * Math.sin(turn), -distance * Math.cos(turn), 2.4], [0, 0, 1.2], [0, 0, 1])
  mat4.perspective(projection, 0.6, aspect, 0.5, 50)

  regl.clear({ color: [0.86, 0.91, 0.95, 1], depth: 1 })
  plants.draw({ view, projection, blend })
  drawFence({ worldToClip: mat4.multiply(worldToClip, projection, view) })
  day.textContent = `Day ${season.step}`
})
