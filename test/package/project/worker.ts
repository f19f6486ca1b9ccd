import { roots, runSimulation, startScenario, webThreads } from 'phytomer'
import { write } from 'phytomer/io'
import { maize } from 'phytomer/library'
import { takeSnapshot } from 'phytomer/render'

const threads = webThreads(2, () => new Worker(new URL('./helper.ts', import.meta.url), { type: 'module' }))

startScenario(maize, { parameters: { plants: 2 }, steps: 60, threads }).then(async ({ world }) => {
  const { warnings } = runSimulation(world)
  const files = await write(world, roots(world)[0], 'stand.glb')
  const magic = new TextDecoder().decode(files.get('stand.glb')?.slice(0, 4))
  postMessage({ snapshot: takeSnapshot(world), words: [magic, ...warnings.map(({ code }) => code)].join(' ') })
})
