import type { NodeEntity } from '../components/nodes.ts'
import { PhytomerError } from '../error.ts'
import type { Color } from '../geometry/material.ts'
import { choose } from '../options.ts'
import type { Bearing } from './camera/camera.ts'
import { type ColorInput, parseColor } from './color/parse-color.ts'

/** How a scene is lit and set. */
export interface SceneOptions {
  /** `sky`, or a colour, which may be `transparent`. Default: `sky`. */
  background?: ColorInput
  /** Soil under the plants, or its colour. Without it shadows still fall on the background. Default: true under a sky. */
  ground?: boolean | ColorInput
  /** Where the sun stands. Default: azimuth −125°, elevation 50°. */
  sun?: Bearing
  /** Shadows cast by the sun. Default: true. */
  shadows?: boolean
  /** Less sky light deep in the canopy and under it. Default: true. */
  occlusion?: boolean
  /** Light through leaves. Default: true. */
  translucency?: boolean
  /** Highlights and reflected sky. Default: true. */
  gloss?: boolean
  /** In a large scene, leaves out what is off screen and draws far plants more simply. Default: true. */
  detailLevels?: boolean
  /** The distance, in metres, at which the air hides half of what is behind it. Default: the air is clear. */
  haze?: number
  /** From 0, which is calm and the default, to 1, a strong wind. It blows towards +x. */
  wind?: number
  /** Draws the edges of the triangles, in this colour if one is given. Default: false. */
  wireframe?: boolean | ColorInput
  /** Draws the colour bar and labels of a snapshot that has them. Default: true. */
  legend?: boolean
  /** An organ or a display copy to mark. */
  highlight?: NodeEntity
  /** `low` has coarser shadows and detail levels. Default: `low` on a software rasteriser, otherwise `high`. */
  quality?: 'low' | 'high'
}

export const SWITCHES = ['shadows', 'occlusion', 'translucency', 'gloss', 'legend', 'detailLevels'] as const

export const SCENE_OPTIONS = [
  ...SWITCHES,
  'background',
  'ground',
  'sun',
  'haze',
  'wind',
  'wireframe',
  'highlight',
  'quality',
]

/** Scene options, checked and with their defaults. */
export interface Scene extends Record<(typeof SWITCHES)[number], boolean> {
  /** Undefined for the sky. */
  background?: Color
  ground?: Color
  sun: Bearing
  haze?: number
  wind: number
  wireframe?: Color
  highlight?: NodeEntity
  /** Texels along a side of the shadow map. */
  shadowSize: number
  /** Samples of the shadow map for a pixel of ground. */
  shadowSamples: number
  /** Pixels in the finest detail that detail levels keep. */
  coarseness: number
}

const QUALITIES = {
  low: { shadowSize: 1024, shadowSamples: 4, coarseness: 1.5 },
  high: { shadowSize: 2048, shadowSamples: 16, coarseness: 1 },
}
const SOIL: Color = [0.69, 0.6, 0.48, 1]
const EDGES: Color = [0.08, 0.1, 0.08, 0.7]

export function resolveScene(options: SceneOptions): Scene {
  const { background = 'sky', sun = { azimuth: -125, elevation: 50 }, wind = 0 } = options
  const wrong = SWITCHES.find((name) => typeof (options[name] ?? true) !== 'boolean')
  if (wrong)
    throw new PhytomerError('bad-option', `The option ${wrong} cannot be ${options[wrong]}. Give true or false.`)
  checkNumber('haze', options.haze ?? 1, 0.001)
  checkNumber('wind', wind, 0, 1)
  checkNumber("sun's azimuth", sun?.azimuth)
  checkNumber("sun's elevation", sun.elevation, -90, 90)
  return {
    background: background === 'sky' ? undefined : parseColor(background, 'The background'),
    ground: switchedColor(options.ground ?? background === 'sky', SOIL, 'The ground'),
    wireframe: switchedColor(options.wireframe ?? false, EDGES, 'The wireframe'),
    sun: { azimuth: sun.azimuth, elevation: sun.elevation },
    haze: options.haze,
    wind,
    highlight: options.highlight,
    shadows: options.shadows ?? true,
    occlusion: options.occlusion ?? true,
    translucency: options.translucency ?? true,
    gloss: options.gloss ?? true,
    detailLevels: options.detailLevels ?? true,
    legend: options.legend ?? true,
    ...choose('quality', options.quality ?? 'high', QUALITIES),
  }
}

function switchedColor(value: boolean | ColorInput, usual: Color, what: string): Color | undefined {
  if (typeof value !== 'boolean') return parseColor(value, what)
  return value ? usual : undefined
}

export function checkNumber(what: string, value: number, least = -Infinity, most = Infinity): void {
  if (Number.isFinite(value) && value >= least && value <= most) return
  const range = least === -Infinity ? '' : most === Infinity ? ` of at least ${least}` : ` from ${least} to ${most}`
  throw new PhytomerError('bad-option', `The ${what} cannot be ${value}. Give a number${range}.`)
}

/** The options that have one of these names. */
export function optionsNamed<Options extends object>(options: Options, names: readonly string[]): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name))) as Options
}
