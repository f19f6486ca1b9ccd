import { createWorld } from 'phytomer'
import { createRenderer, type Snapshot } from 'phytomer/render'
import { createPlants } from 'phytomer/three'

const renderer = createRenderer(document.querySelector('canvas') as HTMLCanvasElement)
const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })

worker.onmessage = ({ data }: MessageEvent<{ snapshot: Snapshot; words: string }>) => {
  renderer.show(data.snapshot)
  renderer.draw()
  document.querySelector('output')?.append(`${data.words} ${createPlants(createWorld()).isObject3D}`)
}
