// Runs a scenario on the built package, and prints a digest of all that it computed. Threads need real files to load.
import { createHash } from 'node:crypto'
import { pathToFileURL } from 'node:url'

const {
  dist,
  source,
  threads,
  helperSource = source,
  delegates,
  stopAt,
  atOnce,
  ...options
} = JSON.parse(process.argv[2])
const load = (path) => import(pathToFileURL(`${dist}/${path}`).href)
const { runSimulation, startScenario, stopThreads, tick, instancesOf } = await load('index.js')
const { nodeThreads } = await load('node/index.js')
const { loadScenario } = await load('node/load-scenario.js')
const { joinTeam, teamOf } = await load('systems/threads/team.js')

function digest(world, { outputs }) {
  const hash = createHash('sha256')
  const { batches, curves } = instancesOf(world)
  const arrays = [world.nodes.id, world.geometry.curve, ...Object.values(world.poses), curves]
  for (const { columns } of world.status.tables)
    for (const { values, kinds } of columns.values()) arrays.push(values, kinds)
  for (const { data, count } of batches) arrays.push(data.subarray(0, 16 * count))
  for (const { columns } of Object.values(outputs))
    arrays.push(...columns.map(({ values }) => values).filter(ArrayBuffer.isView))
  for (const array of arrays) hash.update(array.slice())
  return hash.update(String(world.geometry.meshUses.toSorted())).digest('hex')
}

try {
  const settings = { ...options, threads: nodeThreads(threads, helperSource) }
  const { world, simulation } = await startScenario(await loadScenario(source), settings)
  const team = teamOf(world)
  const shared = new Set()
  const post = (order) => shared.add(order.name.replace(/unit.*/, 'models')) && team.crew.post(order)
  if (team) joinTeam(world, { ...team, delegates, crew: { ...team.crew, post } })
  if (atOnce) runSimulation(world)
  while (simulation.step < simulation.stepCount) {
    if (simulation.step === stopAt) stopThreads(world)
    tick(world)
  }
  const warnings = simulation.warnings.map(({ message }) => message)
  console.log(JSON.stringify({ digest: digest(world, simulation), shared: [...shared].sort(), warnings }))
} catch ({ code, message }) {
  console.log(JSON.stringify({ code, message }))
}
