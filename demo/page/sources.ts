import { PhytomerError } from '../../src/error.ts'
import { extensionOf } from '../../src/io/paths.ts'
import type { Launch, Reading } from '../../src/node/viewer/launch.ts'
import type { Order } from '../protocol.ts'
import { type Files, isWeather, rankFiles } from './dropped-files.ts'
import type { Choice } from './settings.ts'

/** What the user has chosen, with the files of their own that it needs. */
export interface Selection extends Choice {
  dropped?: Files
  droppedWeather?: File
}

const FIRST_SPECIES = { kind: 'species', name: 'maize' } as const

/** What there is to open: the command line's source, the species, and the files that have been dropped. */
export class Sources {
  readonly #launch: Launch
  /** Each dropped file that can be shown, with the files that came with it. */
  readonly #dropped = new Map<string, Files>()
  /** A dropped scene that lacks objects. They may come in the next drop. */
  #incomplete?: Selection

  constructor(launch: Launch) {
    this.#launch = launch
  }

  /** The sources besides the species. */
  get names(): string[] {
    const { source } = this.#launch
    return [...new Set([...(source && source.kind !== 'species' ? [source.name] : []), ...this.#dropped.keys()])]
  }

  select(source: string, { seed, droppedWeather }: Selection): Selection {
    return { source, seed, droppedWeather, parameters: {}, dropped: this.#dropped.get(source) }
  }

  /** The command line's parameters and length belong to its own source. Its seed, weather and units hold for all. */
  orderFor({ source: name, seed, parameters, unit, profile, dropped, droppedWeather }: Selection): Order {
    const { source: first = FIRST_SPECIES, ...launch } = this.#launch
    const isFirst = !dropped && (name ?? first.name) === first.name
    const chosen = Object.entries({ unit, profile }).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, value || undefined]],
    )
    return {
      source: isFirst ? first : { kind: dropped ? 'file' : 'species', name: name as string },
      parameters: { ...(isFirst && launch.parameters), ...parameters },
      steps: isFirst ? launch.steps : undefined,
      seed: seed ?? launch.seed,
      threads: launch.threads,
      weather: launch.weather,
      weatherReading: launch.weatherReading,
      reading: { ...launch.reading, ...(Object.fromEntries(chosen) as Reading) },
      dropped,
      droppedWeather,
      base: document.baseURI,
    }
  }

  /** What to open after a drop. Weather goes to the simulation on show, or else to the first species. */
  async receive(files: Files, present: Selection): Promise<Selection> {
    const [path] = rankFiles(files)
    if (path === undefined)
      throw new PhytomerError('no-file', 'That folder is empty. Drop a file, or a folder that holds one.')
    if (/^\.[cm]?[jt]s$/.test(extensionOf(path))) {
      throw new PhytomerError('unknown-format', `${path}: a scenario cannot be dropped. Run: phytomer view ${path}`)
    }
    const file = files.get(path) as File
    if (await isWeather(file)) {
      const isRun = this.orderFor(present).source.kind !== 'file'
      return { ...(isRun ? present : { source: FIRST_SPECIES.name, parameters: {} }), droppedWeather: file }
    }
    const scene = this.#incomplete
    if (scene?.dropped && ['.opf', '.gwa'].includes(extensionOf(path)))
      return { ...scene, dropped: new Map([...scene.dropped, ...files]) }
    return { ...this.select(path, present), dropped: files }
  }

  /** Notes how an attempt to open went. */
  settle(selection: Selection, error?: PhytomerError): void {
    const { dropped } = selection
    this.#incomplete = error?.code === 'missing-file' ? selection : undefined
    if (error || !dropped) return
    for (const path of rankFiles(dropped)) this.#dropped.set(path, dropped)
  }
}
