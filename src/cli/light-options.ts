import { type Command, InvalidArgumentError, Option } from 'commander'
import type { LightOptions, Optics, Plot } from '../index.ts'
import { SECTOR_COUNTS } from '../weather/sky-sectors.ts'
import { BRIGHTNESS } from '../weather/sky-shares.ts'
import { keyAndValue, positiveNumber, wholeNumber } from './arguments.ts'

const OPTICS: readonly (keyof Optics)[] = ['PAR', 'NIR', 'transparency']

export function addLightOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: readonly string[]): Option =>
    new Option(flags, help).choices(choices)
  return command
    .option('--row <number>', 'the row of the weather, from 1 (default: 1), or "all"', row)
    .option('--latitude <degrees>', "degrees north; by default the weather's", (text) => between(text, -90, 90))
    .option('--radiation-step <seconds>', 'how long the sun counts as still (default: 900)', wholeNumber(1))
    .option('--sectors <count>', `directions of the sky: ${SECTOR_COUNTS.join(', ')} (default: 16)`, sectors)
    .addOption(choice('--sun <where>', 'among the sectors (default), or in its own direction', ['sectors', 'own']))
    .addOption(choice('--sky <kind>', 'how diffuse light is spread (default: mixed)', Object.keys(BRIGHTNESS)))
    .addOption(choice('--method <name>', 'exact (default), or fast', ['projection', 'voxels']))
    .option('--pixel <metres>', 'the side of a pixel of the projection (default: 0.01)', positiveNumber)
    .option('--no-area-correction', "count pixels as they are, not scaled to each organ's exact shadow")
    .option('--voxel <metres>', 'the side of a voxel; by default chosen from the organs', positiveNumber)
    .option('--periodic', 'take the plot as one tile of an endless stand')
    .option('--plot <x,y,width,depth>', "in metres, or width,depth from the origin; by default the scene's", plot)
    .option('--ground <tiles>', 'pave the plot with at most this many tiles', wholeNumber(1))
    .option('--scattering', 'follow the light that organs reflect and transmit')
    .option('--optics <symbol.name=share>', `${OPTICS.join(', ')}, as in Leaf.NIR=0.9; may be repeated`, optics)
}

function between(text: string, least: number, most: number): number {
  const value = Number(text)
  if (text.trim() !== '' && value >= least && value <= most) return value
  throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`)
}

function row(text: string): number | 'all' {
  return text === 'all' ? text : wholeNumber(1)(text)
}

function sectors(text: string): number {
  if (SECTOR_COUNTS.includes(Number(text))) return Number(text)
  throw new InvalidArgumentError(`Give one of ${SECTOR_COUNTS.join(', ')}.`)
}

function plot(text: string): Plot {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)))
  const [x, y, width, depth] = numbers.length === 2 ? [0, 0, ...numbers] : numbers
  if (numbers.length <= 4 && numbers.every(Number.isFinite) && width > 0 && depth > 0) return { x, y, width, depth }
  throw new InvalidArgumentError('Write it as WIDTH,DEPTH or X,Y,WIDTH,DEPTH, with both sides above 0.')
}

/** A name with no symbol is for every symbol. */
function optics(text: string, earlier: LightOptions['optics'] = {}): LightOptions['optics'] {
  const [[key, share]] = keyAndValue(text)
  const point = key.lastIndexOf('.')
  const [symbol, name] = [point < 0 ? '*' : key.slice(0, point), key.slice(point + 1)]
  if (!OPTICS.some((known) => known === name)) throw new InvalidArgumentError(`Name one of ${OPTICS.join(', ')}.`)
  return { ...earlier, [symbol]: { ...earlier[symbol], [name]: between(share, 0, 1) } }
}
