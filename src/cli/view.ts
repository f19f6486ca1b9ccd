import { resolve } from 'node:path'
import { type Command, InvalidArgumentError } from 'commander'
import { createWorld, startScenario } from '../index.ts'
import { load, readBytes } from '../node/load.ts'
import { BUILT_IN_SPECIES, loadScenario, speciesNamed } from '../node/load-scenario.ts'
import { evaluateScenario, type FileReader } from '../node/viewer/evaluate-scenario.ts'
import { explain } from '../node/viewer/explain.ts'
import type { Launch } from '../node/viewer/launch.ts'
import { openBrowser } from '../node/viewer/open-browser.ts'
import { serveViewer } from '../node/viewer/server.ts'
import { transpileScenario } from '../node/viewer/transpile-scenario.ts'
import { wholeNumber } from './arguments.ts'
import { type FileOptions, hasGeometry, readOptionsOf, reconstructFile } from './open-file.ts'
import { weatherOptionsOf } from './open-weather.ts'
import {
  addSourceOptions,
  addThreadsOption,
  isSimulated,
  type RunOptions,
  SOURCE_HELP,
  type SourceOptions,
  scenarioOptions,
} from './source.ts'

interface Options extends SourceOptions {
  port?: number
  open: boolean
  threads?: number
}

const LAST_PORT = 65_535

export function define(command: Command): void {
  addThreadsOption(addSourceOptions(command))
    .description('show a stand, a scenario or a file in the browser')
    .argument('[source]', SOURCE_HELP, [...BUILT_IN_SPECIES][0])
    .option('--port <number>', 'the port to listen on; by default a free one', portNumber)
    .option('--no-open', 'only print the address')
    .action(view)
}

function portNumber(text: string): number {
  const port = wholeNumber(0)(text)
  if (port > LAST_PORT) throw new InvalidArgumentError(`Give a port from 0 to ${LAST_PORT}.`)
  return port
}

/** The source is opened once here. That reports its mistakes on the terminal, and finds the files to serve. */
async function view(source: string, options: Options): Promise<void> {
  const files = new Set<string>()
  const readFile: FileReader = (path) => {
    files.add(resolve(path))
    return readBytes(path)
  }
  const launch = await (isSimulated(source, options) ? tryRun : tryFile)(source, options, readFile)
  if (options.weather !== undefined) files.add(resolve(options.weather))
  if (launch.source?.kind === 'file') files.add(resolve(source))
  const { url, close } = await serveViewer({
    launch: { ...launch, threads: options.threads },
    files,
    port: options.port,
  })
  process.once('SIGINT', close).once('SIGTERM', close)
  console.log(url)
  console.error('The viewer is running. Ctrl-C stops it.')
  if (options.open) openBrowser(url, () => console.error('No browser could be opened. Open the address yourself.'))
}

async function tryFile(name: string, options: FileOptions, readFile: FileReader): Promise<Launch> {
  const { unit, profile } = options
  const world = createWorld()
  const root = await load(world, name, { ...readOptionsOf(options), readFile })
  if (!hasGeometry(world, root)) reconstructFile(name, world, root, options)
  return { source: { kind: 'file', name }, reading: { ...readOptionsOf(options), unit, profile } }
}

async function tryRun(name: string, options: RunOptions, readFile: FileReader): Promise<Launch> {
  const species = speciesNamed(name)
  const kind = species ? 'species' : 'module'
  const scenario = await loadScenario(name)
  const given = await scenarioOptions(scenario, options)
  try {
    const asInPage = kind === 'module' ? await evaluateScenario(transpileScenario(name), readFile) : scenario
    await startScenario(asInPage, { ...given, outputs: {} })
  } catch (error) {
    throw explain(error)
  }
  const { seed, steps, weather } = options
  const parameters = Object.entries(given.parameters ?? {}).map(([key, value]) => [key, String(value)])
  return {
    source: { kind, name: species ?? name },
    parameters: Object.fromEntries(parameters),
    seed,
    steps,
    weather,
    weatherReading: weatherOptionsOf(options),
  }
}
