import {
  autoReconstruct,
  boundsOf,
  createWorld,
  PhytomerError,
  type Run,
  type Scenario,
  type SpeciesDefinition,
  startScenario,
  type Warning,
  type Weather,
  type World,
} from 'phytomer'
import { builtInSpecies } from 'phytomer/library'
import { fileNameOf, normalizePath } from '../../src/io/paths.ts'
import { choose } from '../../src/options.ts'
import { toScenario } from '../../src/systems/stand/scenario.ts'
import { findScene, plotOf } from '../../src/systems/stand/stand.ts'
import type { Opened, Order } from '../protocol.ts'

export interface Source {
  world: World
  run?: Run
  opened: Omit<Opened, 'species'>
}

/** Of a species' usual stand, what a software rasteriser is given. */
const MODEST_SHARE = 0.3

/** Reads a file, or sets a simulation up, in a new world. */
export function openSource(order: Order): Promise<Source> {
  return order.source.kind === 'file' ? openFile(order) : openRun(order)
}

async function openFile(order: Order): Promise<Source> {
  const { name } = order.source
  const { unit, profile, ...reading } = order.reading ?? {}
  const { read } = await import('phytomer/io')
  const world = createWorld()
  const warnings: string[] = []
  const readFile = (path: string): Promise<Uint8Array | undefined> =>
    order.dropped ? readDropped(order.dropped, path) : fetchFile(order, path)
  const onWarning = ({ message }: Warning): void => void warnings.push(message)
  const root = await read(world, name, (await readFile(name)) as Uint8Array, {
    ...reading,
    copies: 'auto',
    readFile,
    onWarning,
  })
  if (boundsOf(world, root)) return { world, opened: { warnings } }
  const { summary } = autoReconstruct(world, root, { ...(unit && { unit }), ...(profile && { profile }) })
  return { world, opened: { warnings, reconstruction: summary } }
}

/** Files that are picked one by one lose their folders, so a name alone matches if only one has it. */
async function readDropped(files: ReadonlyMap<string, File>, path: string): Promise<Uint8Array | undefined> {
  const wanted = fileNameOf(path).toLowerCase()
  const namesakes = [...files.values()].filter(({ name }) => name.toLowerCase() === wanted)
  const file = files.get(path) ?? files.get(normalizePath(path)) ?? (namesakes.length === 1 ? namesakes[0] : undefined)
  return file && new Uint8Array(await file.arrayBuffer())
}

async function openRun(order: Order): Promise<Source> {
  const { seed, steps, isModest } = order
  const scenario = toScenario(await findScenario(order))
  const usual = isModest ? scenario.cultivation?.plants : undefined
  const parameters = { ...(usual && { plants: Math.ceil(MODEST_SHARE * usual) }), ...order.parameters }
  const weather = await findWeather(order)
  const run = await startScenario(scenario, { parameters, seed, steps, weather, outputs: {} })
  const { world, simulation } = run
  const scene = findScene(world)
  const plot = scene ? plotOf(world, scene) : undefined
  const opened: Source['opened'] = {
    run: { defaults: scenario.parameters, parameters: run.parameters, stepCount: simulation.stepCount },
    plot: plot && { min: [plot[0], plot[1], 0], max: [plot[2], plot[3], 0] },
    warnings: simulation.warnings.map(({ message }) => message),
  }
  return { world, run, opened }
}

async function findScenario(order: Order): Promise<Scenario | SpeciesDefinition> {
  if (order.source.kind === 'species') return choose('species', order.source.name, builtInSpecies)
  const { evaluateScenario } = await import('../../src/node/viewer/evaluate-scenario.ts')
  const modules = await (await fetchServed(order, 'scenario.json')).json()
  return evaluateScenario(modules, (path) => fetchFile(order, path))
}

async function findWeather(order: Order): Promise<Weather | undefined> {
  const { droppedWeather } = order
  const file = droppedWeather?.name ?? order.weather
  if (file === undefined) return undefined
  const { readWeather } = await import('phytomer/io')
  if (droppedWeather) return readWeather(new Uint8Array(await droppedWeather.arrayBuffer()), { file })
  return readWeather(await fetchFile(order, file), { ...order.weatherReading, file })
}

async function fetchFile(order: Order, path: string): Promise<Uint8Array> {
  return new Uint8Array(await (await fetchServed(order, `file?path=${encodeURIComponent(path)}`)).arrayBuffer())
}

async function fetchServed({ base }: Order, address: string): Promise<Response> {
  const response = await fetch(new URL(address, base))
  if (!response.ok) throw new PhytomerError('cannot-read', await response.text())
  return response
}
