import { resolve } from 'node:path'
import type { Command } from 'commander'
import {
  addGround,
  computeLight,
  type LightOptions,
  type NodeEntity,
  PhytomerError,
  roots,
  symbolOf,
  type Warning,
  type Weather,
  type World,
} from '../index.ts'
import { createTableEncoder } from '../io/index.ts'
import { extensionOf } from '../io/paths.ts'
import { writerFor } from '../io/write.ts'
import { loadScenario } from '../node/load-scenario.ts'
import { save } from '../node/save.ts'
import { beginFile, type PendingFile } from '../node/write-whole.ts'
import { plotOfScene } from '../systems/light/plot.ts'
import { attachedTile } from '../systems/light/update-light.ts'
import { runOf } from '../systems/models/run.ts'
import { checkExtent, type LightTotals, summarise } from './light-notes.ts'
import { addLightOptions } from './light-options.ts'
import { lightTable, listOrgans } from './light-table.ts'
import { printWarning } from './open-file.ts'
import { openWeather } from './open-weather.ts'
import { createProgress } from './progress.ts'
import { addSourceOptions, isSimulated, openScene, SOURCE_HELP, type SourceOptions } from './source.ts'

interface Options extends SourceOptions, LightOptions {
  out?: string
  save?: string
  row?: number | 'all'
  ground?: number
}

interface Scene {
  readonly source: string
  readonly world: World
  readonly weather: Weather | undefined
  /** The row of the weather, from 0, that is used unless another is asked for. */
  readonly usualRow: number
}

const PASSED_ON = [
  ...['method', 'plot', 'periodic', 'sectors', 'sun', 'sky', 'radiationStep', 'latitude'],
  ...['pixel', 'areaCorrection', 'voxel', 'scattering', 'optics'],
] as (keyof LightOptions)[]

export function define(command: Command): void {
  command
    .description('the light on each organ, under an overcast sky of 100 W m⁻² if no weather is given')
    .argument('<source>', SOURCE_HELP)
    .option('--out <file>', 'write a row for each organ, as .csv or .arrow')
    .option('--save <file>', 'save the scene with the results as attributes, in the format of its extension')
  addSourceOptions(addLightOptions(command)).action(light)
}

async function light(source: string, given: Options): Promise<void> {
  checkUsage(source, given)
  const scene = await open(source, given)
  const { world } = scene
  // A stand that grew as part of an endless field is lit as one.
  const tile = attachedTile(world)
  const options = tile ? { ...given, periodic: true, plot: given.plot ?? tile } : given
  const rows = chooseRows(scene, options)
  const [root] = roots(world)
  if (options.gwaUnit === undefined) checkExtent(source, world, root).forEach(printWarning)
  if (options.ground) naming(source, () => addGround(world, root, { tiles: options.ground, plot: options.plot }))
  const organs = roots(world).flatMap((each) => listOrgans(world, each))
  checkOrgans(source, world, organs, options)
  const file = options.out === undefined ? undefined : beginFile(options.out)
  try {
    const totals = await lightRows(scene, organs, rows, options, file)
    if (options.save !== undefined) {
      const { gwaUnit, angleUnit } = options
      await save(world, root, options.save, { gwaUnit, angleUnit, onWarning: printWarning })
    }
    file?.commit()
    console.log(summarise(totals))
  } finally {
    file?.discard()
  }
}

/** An error that is not about the weather is about the source, and says so. */
function naming<Result>(source: string, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof PhytomerError) || error.code === 'missing-weather') throw error
    const mayBeInCentimetres = error.code === 'too-large' && ['.mtg', '.xlsx', '.csv'].includes(extensionOf(source))
    const hint = mayBeInCentimetres ? ' If its lengths are in centimetres, give --unit cm.' : ''
    throw new PhytomerError(error.code, `${source}: ${error.message}${hint}`, { cause: error })
  }
}

function checkUsage(source: string, options: Options): void {
  const { out, weather } = options
  const refuse = (message: string): never => {
    throw new PhytomerError('bad-usage', message)
  }
  if (out === undefined && options.save === undefined) refuse('Say where the results go, with --out or --save.')
  if (out !== undefined && !['.csv', '.arrow'].includes(extensionOf(out)))
    refuse(`${out}: --out writes .csv or .arrow. To save the scene with its light, use --save.`)
  if (out !== undefined && [source, weather, options.save].some((path) => path && resolve(path) === resolve(out)))
    refuse(`${out}: this command also reads or saves that file. Give --out another name.`)
  if (options.row !== undefined && weather === undefined) refuse('--row needs --weather.')
  if (options.voxel !== undefined && options.method !== 'voxels') refuse('--voxel needs --method voxels.')
  if (options.plot && !options.periodic && !options.ground) refuse('--plot needs --periodic or --ground.')
  if (options.save !== undefined) writerFor(options.save)
}

/** Weather that a species or a scenario is grown in also lights it, by default as in its last step. */
async function open(source: string, options: Options): Promise<Scene> {
  const { weather: path, ...withoutWeather } = options
  if (!isSimulated(source, withoutWeather)) {
    const weather = path === undefined ? undefined : await openWeather(path, options)
    return { source, world: await openScene(source, withoutWeather), weather, usualRow: 0 }
  }
  // A stand that is lit as part of an endless field also grows as one, unless --set says otherwise.
  const isTile = options.periodic && (await loadScenario(source)).parameters.periodic === false
  const set: Options['set'] = isTile ? [['periodic', 'true'], ...(options.set ?? [])] : options.set
  const world = await openScene(source, { ...options, set })
  const run = path === undefined ? undefined : runOf(world)
  const weather = run?.prepared.timeline.weather
  return { source, world, weather, usualRow: Math.max(1, Math.min(run?.progress.step ?? 1, weather?.length ?? 1)) - 1 }
}

function chooseRows({ weather, usualRow }: Scene, { row, weather: path }: Options): number[] {
  const length = weather?.length ?? 1
  if (row === 'all') return Array.from({ length }, (_, at) => at)
  if (row !== undefined && row > length)
    throw new PhytomerError('bad-weather', `${path}: it has no row ${row}. Give --row from 1 to ${length}, or all.`)
  if (row !== undefined) return [row - 1]
  if (length > 1) console.error(`${path}: using row ${usualRow + 1} of ${length}. Choose with --row N or --row all.`)
  return [usualRow]
}

function checkOrgans(source: string, world: World, organs: readonly NodeEntity[], { optics = {} }: Options): void {
  if (organs.length === 0) throw new PhytomerError('no-geometry', `${source}: no organ has a mesh, so none can be lit.`)
  const symbols = new Set(organs.map((organ) => symbolOf(world, organ)))
  for (const symbol of Object.keys(optics)) {
    if (symbol === '*' || symbols.has(symbol)) continue
    const message = `${source}: --optics names "${symbol}", but its organs are ${[...symbols].join(', ')}.`
    printWarning({ code: 'unused-option', message })
  }
}

/** Writes the table, and returns its totals. */
async function lightRows(
  { source, world, weather }: Scene,
  organs: readonly NodeEntity[],
  rows: readonly number[],
  options: Options,
  file: PendingFile | undefined,
): Promise<LightTotals> {
  const encoder = await createTableEncoder(extensionOf(options.out ?? '') === '.arrow' ? 'arrow' : 'csv')
  const settings: LightOptions = Object.fromEntries(PASSED_ON.map((name) => [name, options[name]]))
  const said = new Set(runOf(world)?.prepared.warnings.map(({ code }) => code))
  const onWarning = (warning: Warning): void => {
    if (!said.has(warning.code)) printWarning(warning)
    said.add(warning.code)
  }
  const progress = createProgress('row', rows.length)
  const totals = { organs: organs.length, rows: rows.length, PAR: 0, NIR: 0 }
  let flux = 0
  try {
    for (const row of rows) {
      const { PAR, NIR } = naming(source, () => computeLight(world, { ...settings, weather, row, onWarning }))
      totals.PAR += PAR.absorbed / rows.length
      flux += PAR.incident / rows.length
      totals.NIR += NIR.absorbed / rows.length
      file?.write(encoder.append(lightTable(world, organs, options.row === 'all' ? row + 1 : undefined)))
      if (rows.length > 1) progress.show(row + 1)
    }
  } finally {
    progress.end()
  }
  file?.write(encoder.finish())
  if (!options.periodic) return totals
  const { width, depth } = options.plot ?? plotOfScene(world, 'Periodic light')
  return { ...totals, incident: flux * width * depth }
}
