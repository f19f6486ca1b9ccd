import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { checkOptions, choose } from '../../options.ts'
import { checkRange } from '../../weather/check-range.ts'
import { type LightBeam, LOWEST_SOURCE, type SkySettings } from '../../weather/sky.ts'
import { SECTOR_COUNTS } from '../../weather/sky-sectors.ts'
import { BRIGHTNESS } from '../../weather/sky-shares.ts'
import type { LightOptions, LightVariable, Optics, Plot } from './options.ts'
import { checkPlot, plotOfScene } from './plot.ts'
import { VARIABLES } from './variables.ts'

/** Options that are checked and complete. */
export interface Settings extends SkySettings {
  readonly method: NonNullable<LightOptions['method']>
  /** The plot if it is periodic. */
  readonly tile: Required<Plot> | undefined
  readonly beams: readonly LightBeam[] | undefined
  readonly pixel: number
  readonly areaCorrection: boolean
  readonly voxel: number | undefined
  readonly scattering: boolean
  readonly scatteringTolerance: number
  readonly optics: ReadonlyMap<string, Required<Optics>>
  readonly sensors: readonly string[]
  readonly variables: readonly LightVariable[]
}

const NAMES: readonly (keyof LightOptions)[] = [
  'method',
  'plot',
  'periodic',
  'sectors',
  'sun',
  'sky',
  'radiationStep',
  'latitude',
  'beams',
  'pixel',
  'areaCorrection',
  'voxel',
  'scattering',
  'scatteringTolerance',
  'optics',
  'sensors',
  'variables',
]

const ANY_SYMBOL = '*'
const LEAF_OPTICS: Required<Optics> = { PAR: 0.15, NIR: 0.8, transparency: 0 }
/** Metres. */
const FINEST = 1e-6

export function opticsOf({ optics }: Settings, symbol: string): Required<Optics> {
  return optics.get(symbol) ?? optics.get(ANY_SYMBOL) ?? LEAF_OPTICS
}

/** `others` names the options that the caller deals with itself. */
export function resolveSettings(
  world: World,
  caller: string,
  options: LightOptions,
  defaults: Pick<Settings, 'method' | 'variables'>,
  others: readonly string[] = [],
): Settings {
  checkOptions(caller, options, [...NAMES, ...others])
  const { sectors = 16, radiationStep = 900, latitude, pixel = 0.01, voxel, scatteringTolerance = 0.01 } = options
  if (!SECTOR_COUNTS.includes(sectors)) {
    throw new PhytomerError(
      'bad-option',
      `A sky cannot have ${sectors} sectors. Use one of ${SECTOR_COUNTS.join(', ')}.`,
    )
  }
  checkRange('The radiation step, in seconds,', radiationStep, 1)
  checkRange('The latitude', latitude ?? 0, -90, 90)
  checkRange('The pixel, in metres,', pixel, FINEST)
  checkRange('The voxel, in metres,', voxel ?? 1, FINEST)
  checkRange('The scattering tolerance', scatteringTolerance, 1e-15, 1)
  return {
    method: choose('method', options.method ?? defaults.method, {
      projection: 'projection',
      voxels: 'voxels',
    } as const),
    tile: resolveTile(world, options),
    sectors,
    hasOwnSun: choose('sun', options.sun ?? 'sectors', { sectors: false, own: true }),
    brightness: choose('sky', options.sky ?? 'mixed', BRIGHTNESS),
    radiationStep,
    latitude,
    beams: options.beams && checkList('beams', options.beams).map(checkBeam),
    pixel,
    areaCorrection: options.areaCorrection ?? true,
    voxel,
    scattering: options.scattering ?? false,
    scatteringTolerance,
    optics: resolveOptics(options.optics ?? {}),
    sensors: checkList('sensors', options.sensors ?? []),
    variables: checkList('variables', options.variables ?? defaults.variables).filter((name) =>
      choose('light variable', name, VARIABLES),
    ),
  }
}

function resolveTile(world: World, { plot, periodic }: LightOptions): Required<Plot> | undefined {
  const given = plot && checkPlot(plot)
  return periodic ? (given ?? plotOfScene(world, 'Periodic light')) : undefined
}

function checkList<Item>(name: string, list: readonly Item[]): Item[] {
  if (Array.isArray(list)) return [...list]
  throw new PhytomerError('bad-option', `The option ${name} is ${String(list)}. Give a list.`)
}

function checkBeam(beam: LightBeam): LightBeam {
  checkOptions('A beam', beam, ['direction', 'flux'])
  checkRange("A beam's flux", beam.flux, 0)
  const [x, y, z] = checkList('direction', beam.direction)
  if (z / Math.hypot(x, y, z) >= LOWEST_SOURCE) return { direction: [x, y, z], flux: beam.flux }
  throw new PhytomerError(
    'bad-option',
    `A beam cannot come from [${beam.direction}]. Give east, north and up towards a source at least 2° high.`,
  )
}

function resolveOptics(bySymbol: Readonly<Record<string, Optics>>): Map<string, Required<Optics>> {
  const given = new Map(Object.entries(bySymbol))
  const resolve = ([symbol, optics]: [string, Optics]): [string, Required<Optics>] => {
    checkOptions(`The optics of ${symbol}`, optics, Object.keys(LEAF_OPTICS))
    const share = (name: keyof Optics): number => {
      const value = optics[name] ?? given.get(ANY_SYMBOL)?.[name] ?? LEAF_OPTICS[name]
      checkRange(`${name} in the optics of ${symbol}`, value, 0, 1)
      return value
    }
    return [symbol, { PAR: share('PAR'), NIR: share('NIR'), transparency: share('transparency') }]
  }
  return new Map(Array.from(given, resolve))
}
