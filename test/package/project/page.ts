import { createWorld } from 'phytomer'
import { createRenderer, type Snapshot } from 'phytomer/render'
import { createPlants } from 'phytomer/three'

const renderer = createRenderer(document.querySelector('canvas') as HTMLCanvasElement)
const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })

worker.onmessage = ({ data }: MessageEvent<{ snapshot: Snapshot; magic: string }>) => {
  renderer.show(data.snapshot)
  renderer.draw()
  document.querySelector('output')?.append(`${data.magic} ${createPlants(createWorld()).isObject3D}`)
}
