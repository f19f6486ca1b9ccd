// Rewinds a world on two threads after 1 to 8 deaths, and prints the total of the plants' sums that follow each.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const [dist, source] = process.argv.slice(2)
const load = (path) => import(pathToFileURL(join(dist, path)))
const { getNumber, nodesOf, removeSubtree, startScenario, stopThreads, tick } = await load('index.js')
const { readCheckpoint, writeCheckpoint } = await load('io/index.js')
const { nodeThreads } = await load('node/index.js')
const { loadScenario } = await load('node/load-scenario.js')
const { joinTeam, teamOf } = await load('systems/threads/team.js')

const { world } = await startScenario(await loadScenario(source), { threads: nodeThreads(2, source) })
joinTeam(world, { ...teamOf(world), delegates: true })
tick(world)
const saved = writeCheckpoint(world)
const totals = []
for (let deaths = 1; deaths <= 8; deaths++) {
  for (const leaf of nodesOf(world, 'Leaf').slice(-deaths)) removeSubtree(world, leaf)
  tick(world)
  readCheckpoint(world, saved)
  tick(world)
  totals.push(nodesOf(world, 'Plant').reduce((total, plant) => total + getNumber(world, plant, 'sum'), 0))
}
stopThreads(world)
console.log(JSON.stringify(totals))
