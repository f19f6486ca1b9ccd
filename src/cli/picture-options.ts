import { type Command, InvalidArgumentError, Option } from 'commander'
import { LINKS, type Link } from '../components/nodes.ts'
import type { Warning } from '../error.ts'
import { type ImageOptions, LONGEST_SIDE } from '../node/render-image.ts'
import type { Bearing } from '../render/camera/camera.ts'
import { COLORMAPS } from '../render/color/colormaps.ts'
import { SWITCHES } from '../render/scene-options.ts'
import { keyAndValue, positiveNumber, wholeNumber } from './arguments.ts'

/** The flags that say what a picture looks like. Those not listed have the name and the meaning of `renderImage`'s. */
export interface PictureOptions extends Omit<ImageOptions, 'color' | 'width' | 'height' | 'filter'> {
  size?: [width: number, height: number]
  color?: string
  meshColor?: [string, string][]
  symbol?: string[]
  scale?: number[]
  link?: Link[]
}

/** Splits at commas, except those inside brackets, as in `rgb(0,90,0),white`. */
const splitList = (text: string): string[] => text.split(/,(?![^(]*\))/).map((item) => item.trim())

export function numberWithin(least = -Infinity, most = Infinity): (text: string) => number {
  return (text) => {
    const value = Number(text)
    if (text.trim() !== '' && Number.isFinite(value) && value >= least && value <= most) return value
    throw new InvalidArgumentError(least > -Infinity ? `Give a number from ${least} to ${most}.` : 'Give a number.')
  }
}

function pair(text: string): [number, number] {
  const parts = splitList(text)
  if (parts.length !== 2) throw new InvalidArgumentError('Give two numbers with a comma between them.')
  return [numberWithin()(parts[0]), numberWithin()(parts[1])]
}

function bearing(text: string): Bearing {
  const [azimuth, elevation] = pair(text)
  if (Math.abs(elevation) > 90) throw new InvalidArgumentError('Give an elevation from -90 to 90.')
  return { azimuth, elevation }
}

function size(text: string): [number, number] {
  const [width, height] = (/^(\d+)[x×](\d+)$/i.exec(text.trim()) ?? []).slice(1).map(Number)
  if ([width, height].every((side) => side >= 1 && side <= LONGEST_SIDE)) return [width, height]
  throw new InvalidArgumentError(`Write it as 1200x900, each side from 1 to ${LONGEST_SIDE} pixels.`)
}

function colormap(text: string): string | string[] {
  if (splitList(text).length > 1) return splitList(text)
  if (COLORMAPS.includes(text.toLowerCase())) return text
  throw new InvalidArgumentError(`Give colours with commas between them, or one of ${COLORMAPS.join(', ')}.`)
}

function link(text: string): Link {
  if (LINKS.includes(text as Link)) return text as Link
  throw new InvalidArgumentError('Give "/", "<" or "+".')
}

function listed<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, ...splitList(text).map(parse)]
}

/** The flags that say how an attribute becomes a colour. */
export function colorScaleOptions(): Option[] {
  return [
    new Option('--colormap <name>', `${COLORMAPS.join(', ')}, or colours with commas between them`).argParser(colormap),
    new Option('--range <low,high>', 'the values at the ends of the colour map').argParser(pair),
    new Option('--missing-color <colour>', 'for organs that lack the attribute'),
  ]
}

export function addPictureOptions(command: Command): Command {
  const [colormapOption, rangeOption, missingOption] = colorScaleOptions()
  return command
    .optionsGroup('Camera:')
    .option('--size <WxH>', 'in pixels (default: 1200x900)', size)
    .option('--azimuth <degrees>', 'where the camera stands, anticlockwise from +x (default: -60)', numberWithin())
    .option('--elevation <degrees>', 'of the camera; 90 looks straight down', numberWithin(-90, 90))
    .option('--zoom <factor>', '2 is twice as close (default: 1)', positiveNumber)
    .optionsGroup('Colour:')
    .option('--color <attribute>', 'an attribute, or one CSS colour (default: the materials)')
    .addOption(
      new Option('--mesh-color <mesh=colour>', 'the colour of a reference mesh; may be repeated')
        .argParser(keyAndValue)
        .conflicts('color'),
    )
    .addOption(colormapOption)
    .addOption(rangeOption)
    .addOption(missingOption)
    .addOption(new Option('--mode <mode>', 'a list holds time steps, or vertices').choices(['auto', 'node', 'vertex']))
    .option('--index <step>', 'the time step of a list, from 0', wholeNumber(0))
    .option('--no-legend', 'no colour bar or labels')
    .optionsGroup('Filter:')
    .option('--symbol <names>', 'only these symbols, as in Leaf,Fruit', listed(String))
    .option('--scale <numbers>', 'only these scales', listed(wholeNumber(0)))
    .option('--link <links>', 'only these links: /, < or +', listed(link))
    .optionsGroup('Scene:')
    .option('--background <colour>', 'sky, transparent or a CSS colour (default: sky)')
    .option('--ground [colour]', 'soil under the plants (default: under a sky)')
    .option('--no-ground', 'no soil')
    .option('--sun <azimuth,elevation>', 'in degrees (default: left of the camera)', bearing)
    .option('--no-shadows', 'no shadows from the sun')
    .option('--no-occlusion', 'as much sky light in the canopy as above it')
    .option('--no-translucency', 'no light through leaves')
    .option('--no-gloss', 'no highlights')
    .option('--no-detail-levels', 'draw every organ of a large scene in full')
    .option('--haze <metres>', 'the distance at which the air hides half', positiveNumber)
    .option('--wind <strength>', 'from 0 to 1', numberWithin(0, 1))
    .option('--wireframe [colour]', 'draw the edges of the triangles')
    .addOption(new Option('--quality <level>', 'low is quicker (default: high)').choices(['low', 'high']))
    .optionsGroup('Options:')
}

/** What `renderImage` is to be given for these flags, among others that it does not know. */
export function toImageOptions(flags: PictureOptions, onWarning: (warning: Warning) => void): ImageOptions {
  const { size: [width, height] = [], meshColor, symbol, scale, link } = flags
  const filter = (symbol ?? scale ?? link) && { symbol, scale, link, onWarning }
  // A switch that has not been turned off is left to the picture, since a diagram has no shadows by default.
  const switches = Object.fromEntries(SWITCHES.map((name) => [name, flags[name] && undefined]))
  return {
    ...flags,
    ...switches,
    width,
    height,
    filter,
    color: meshColor ? Object.fromEntries(meshColor) : flags.color,
  }
}
