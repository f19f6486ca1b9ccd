import type { ReadOptions } from '../../io/options.ts'
import type { ReadWeatherOptions } from '../../io/weather/read-weather.ts'
import type { LengthUnit, Profile } from '../../systems/index.ts'

/** How a file is read, and reconstructed if it has no geometry. */
export interface Reading extends Omit<ReadOptions, 'readFile' | 'onWarning'> {
  unit?: LengthUnit
  profile?: Profile
}

/** What the command line asks the page to show. It is served as `launch.json`, which is empty in the static build. */
export interface Launch {
  source?: { kind: 'species' | 'module' | 'file'; name: string }
  parameters?: Record<string, string>
  seed?: number
  steps?: number
  threads?: number
  /** The path of a weather file. */
  weather?: string
  weatherReading?: ReadWeatherOptions
  reading?: Reading
}

/** One module of a scenario, as CommonJS that may `await`, with each statement on its original line. */
export interface TranspiledModule {
  /** Its path, for messages. */
  readonly name: string
  readonly code: string
  /** The place in the list of each module that it imports, by specifier. */
  readonly imports: Record<string, number>
}
