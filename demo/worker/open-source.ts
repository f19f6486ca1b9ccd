import {
  autoReconstruct,
  boundsOf,
  createWorld,
  type Run,
  startScenario,
  type Warning,
  type Weather,
  type World,
  webThreads,
} from 'phytomer'
import { fileNameOf, normalizePath } from '../../src/io/paths.ts'
import { toScenario } from '../../src/systems/stand/scenario.ts'
import { findScene, plotOf } from '../../src/systems/stand/stand.ts'
import type { Opened, Order } from '../protocol.ts'
import { fetchFile, findScenario } from './find-scenario.ts'

export interface Source {
  world: World
  run?: Run
  opened: Omit<Opened, 'species'>
}

/** Of a species' usual stand, what a software rasteriser is given. */
const MODEST_SHARE = 0.3
/** The most threads that a built-in species gets unless it is told a number. */
const USUAL_THREADS = 4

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
  const threads = webThreads(order.threads ?? usualThreads(order), () => startHelper(order))
  const run = await startScenario(scenario, { parameters, seed, steps, weather, outputs: {}, threads })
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

/** Two cores are left to the page and to drawing, and a software rasteriser wants them all. */
function usualThreads({ source, isModest }: Order): number {
  if (isModest || source.kind !== 'species' || !crossOriginIsolated) return 1
  return Math.max(1, Math.min(USUAL_THREADS, navigator.hardwareConcurrency - 2))
}

function startHelper(order: Order): Worker {
  const helper = new Worker(new URL('./helper.ts', import.meta.url), { type: 'module' })
  helper.postMessage(order)
  return helper
}

async function findWeather(order: Order): Promise<Weather | undefined> {
  const { droppedWeather } = order
  const file = droppedWeather?.name ?? order.weather
  if (file === undefined) return undefined
  const { readWeather } = await import('phytomer/io')
  if (droppedWeather) return readWeather(new Uint8Array(await droppedWeather.arrayBuffer()), { file })
  return readWeather(await fetchFile(order, file), { ...order.weatherReading, file })
}
