import { type Command, Option } from 'commander'
import { extensionOf } from '../io/paths.ts'
import { SAVED_SHEETS } from '../io/read.ts'
import { decodeText } from '../io/text/decode.ts'
import type { ReadWeatherOptions } from '../io/weather/read-weather.ts'
import { SECONDS } from '../io/weather/timing.ts'
import { loadWeather, readBytes } from '../node/load.ts'
import { WATTS } from '../weather/radiation.ts'
import type { Weather } from '../weather/table.ts'
import { addTextOptions, type FileOptions, printWarning } from './open-file.ts'

/** How a command is told to read weather. */
export type WeatherFileOptions = FileOptions &
  Pick<ReadWeatherOptions, 'dateFormat' | 'durationUnit' | 'fillDates' | 'radiationUnit' | 'missing'>

export function addWeatherOptions(command: Command): Command {
  return addTextOptions(command)
    .option('--date-format <pattern>', 'the dates of a weather file, as in dd/mm/yyyy')
    .addOption(new Option('--duration-unit <unit>', 'the unit of its duration column').choices(Object.keys(SECONDS)))
    .addOption(
      new Option('--radiation-unit <unit>', 'the unit of its radiation; by default judged from it').choices(
        Object.keys(WATTS),
      ),
    )
    .option('--fill-dates', 'let an empty date in it repeat the one above')
    .option('--missing <codes>', 'what stands for no value in it, as in -9999,-99', (codes) => codes.split(','))
}

/** A table is weather, unless it is an MTG that a spreadsheet saved. */
export async function isWeatherFile(path: string): Promise<boolean> {
  return (
    SAVED_SHEETS.includes(extensionOf(path)) &&
    !/^[\t ;,"]{0,99}CLASSES ?:/im.test(decodeText(await readBytes(path), path))
  )
}

/** What the weather reader is to be given for these options. */
export function weatherOptionsOf(options: WeatherFileOptions): ReadWeatherOptions {
  const { dateFormat, dateOrder, durationUnit, fillDates, radiationUnit, decimalMark, missing, rename = [] } = options
  const settings = { dateFormat, dateOrder, durationUnit, fillDates, radiationUnit, decimalMark, missing }
  return { ...settings, rename: Object.fromEntries(rename) }
}

/** Reads a weather file and prints its warnings. */
export async function openWeather(path: string, options: WeatherFileOptions): Promise<Weather> {
  const weather = await loadWeather(path, weatherOptionsOf(options))
  for (const warning of weather.warnings) printWarning(warning)
  return weather
}
