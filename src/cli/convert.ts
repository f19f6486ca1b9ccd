import type { Command } from 'commander'
import { PhytomerError } from '../error.ts'
import { extensionOf } from '../io/paths.ts'
import { writeWeather } from '../io/weather/write-weather.ts'
import { WRITABLE_EXTENSIONS, writerFor } from '../io/write.ts'
import { type SaveOptions, save } from '../node/save.ts'
import { writeWhole } from '../node/write-whole.ts'
import { addFileOptions, hasGeometry, openFile, printWarning, reconstructFile } from './open-file.ts'
import { addWeatherOptions, isWeatherFile, openWeather, type WeatherFileOptions } from './open-weather.ts'
import { colorScaleOptions } from './picture-options.ts'

interface ConvertOptions
  extends WeatherFileOptions,
    Pick<SaveOptions, 'folder' | 'keepPaths' | 'baked' | 'color' | 'colormap' | 'range' | 'missingColor'> {
  reconstruct?: boolean
}

export function define(command: Command): void {
  command
    .description('write a file in another format, chosen by its extension')
    .argument('<in>', 'a plant, a scene, a mesh or a weather file')
    .argument('<out>', `the file to write: ${WRITABLE_EXTENSIONS.join(', ')}`)
    .option('--reconstruct', 'build geometry from attributes')
    .option('--no-objects', 'read and write the table of an OPS without its objects')
    .option('--folder <path>', "where the objects of an OPS go, inside the scene's folder; by default objects")
    .option('--keep-paths', 'write the objects of an OPS under the names that they were read from')
    .option('--baked', 'write a glTF without GPU instancing')
    .option('--color <attribute>', 'colour a glTF, an OBJ or a PLY by an attribute, or in one CSS colour')
  for (const option of colorScaleOptions()) command.addOption(option)
  addWeatherOptions(addFileOptions(command)).action(async (input: string, output: string, options: ConvertOptions) => {
    const { needsGeometry = false } = writerFor(output)
    if (await isWeatherFile(input)) await convertWeather(input, output, options)
    else await convertPlants(input, output, options, needsGeometry)
  })
}

async function convertPlants(
  input: string,
  output: string,
  options: ConvertOptions,
  needsGeometry: boolean,
): Promise<void> {
  const { reconstruct, unit, profile, gwaUnit, angleUnit, objects, folder, keepPaths, baked } = options
  const { world, root } = await openFile(input, options)
  if (reconstruct || (needsGeometry && !hasGeometry(world, root))) reconstructFile(input, world, root, options)
  else if (unit || profile) {
    printWarning({
      code: 'unused-option',
      message: `--${unit ? 'unit' : 'profile'} has no effect without --reconstruct.`,
    })
  }
  const { color, colormap, range, missingColor } = options
  const colors = { color, colormap, range, missingColor }
  await save(world, root, output, {
    ...colors,
    gwaUnit,
    angleUnit,
    objects,
    folder,
    keepPaths,
    baked,
    onWarning: printWarning,
  })
}

async function convertWeather(input: string, output: string, options: ConvertOptions): Promise<void> {
  const weather = await openWeather(input, options)
  if (extensionOf(output) !== '.csv')
    throw new PhytomerError('bad-usage', `${output}: ${input} is weather, which can only be written as .csv.`)
  writeWhole(output, writeWeather(weather))
}
