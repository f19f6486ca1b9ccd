import { roots, runSimulation, startScenario } from 'phytomer'
import { write } from 'phytomer/io'
import { maize } from 'phytomer/library'
import { takeSnapshot } from 'phytomer/render'

startScenario(maize, { parameters: { plants: 2 }, steps: 60 }).then(async ({ world }) => {
  runSimulation(world)
  const files = await write(world, roots(world)[0], 'stand.glb')
  postMessage({ snapshot: takeSnapshot(world), magic: new TextDecoder().decode(files.get('stand.glb')?.slice(0, 4)) })
})
