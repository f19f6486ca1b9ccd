import * as schemes from 'd3-scale-chromatic'
import { PhytomerError } from '../../error.ts'
import type { Color } from '../../geometry/material.ts'
import { choose } from '../../options.ts'
import { type ColorInput, parseColor } from './parse-color.ts'

/** One of `COLORMAPS`, or your own evenly spaced stops. */
export type Colormap = string | readonly ColorInput[]

/** What a colour bar shows. */
export interface Legend {
  /** The attribute. */
  readonly title: string
  /** The values at the first stop and at the last. */
  readonly range: readonly [low: number, high: number]
  readonly stops: readonly Color[]
}

const SCHEMES: Record<string, (position: number) => string> = {
  viridis: schemes.interpolateViridis,
  magma: schemes.interpolateMagma,
  inferno: schemes.interpolateInferno,
  plasma: schemes.interpolatePlasma,
  cividis: schemes.interpolateCividis,
  turbo: schemes.interpolateTurbo,
  greens: schemes.interpolateGreens,
  blues: schemes.interpolateBlues,
  reds: schemes.interpolateReds,
  greys: schemes.interpolateGreys,
  ylgn: schemes.interpolateYlGn,
  ylorrd: schemes.interpolateYlOrRd,
  rdylgn: schemes.interpolateRdYlGn,
  rdbu: schemes.interpolateRdBu,
  brbg: schemes.interpolateBrBG,
  spectral: schemes.interpolateSpectral,
}

/** The names of the built-in colour maps. */
export const COLORMAPS: readonly string[] = Object.freeze(Object.keys(SCHEMES))

const SCHEME_STOPS = 64

export function stopsOf(colormap: Colormap = 'viridis'): Color[] {
  if (typeof colormap === 'string') {
    const scheme = choose('colour map', colormap.toLowerCase(), SCHEMES)
    return Array.from({ length: SCHEME_STOPS }, (_, stop) => parseColor(scheme(stop / (SCHEME_STOPS - 1)), 'A stop'))
  }
  if (Array.isArray(colormap) && colormap.length >= 2) return colormap.map((stop) => parseColor(stop, 'A stop'))
  throw new PhytomerError('bad-option', 'A colour map is a name, or a list of at least two colours.')
}

/** Writes the red, green, blue and alpha of a value at index `at`. Values beyond the range take its ends. */
export function writeScaled({ range, stops }: Legend, value: number, out: Float64Array, at: number): void {
  const span = range[1] - range[0]
  const position = span === 0 ? 0.5 : Math.min(Math.max((value - range[0]) / span, 0), 1)
  const place = position * (stops.length - 1)
  const stop = Math.min(Math.floor(place), stops.length - 2)
  const from = stops[stop]
  const to = stops[stop + 1]
  for (let part = 0; part < 4; part++) out[at + part] = from[part] + (to[part] - from[part]) * (place - stop)
}

/** The mark of a value on a colour bar; `position` runs from 0 at the first stop to 1 at the last. */
export interface Tick {
  position: number
  label: string
}

/** Round values that cut a range into at most so many parts. */
export function ticksOf([from, to]: Legend['range'], parts: number): Tick[] {
  const low = Math.min(from, to)
  const high = Math.max(from, to)
  if (!(high - low > 1e-12 * Math.abs(high))) return [{ position: 0.5, label: String(Number(low.toPrecision(4))) }]
  const power = 10 ** Math.floor(Math.log10((high - low) / parts))
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= parts) ?? 10)
  const isExtreme = step < 1e-4 || step >= 1e6
  const first = Math.ceil(low / step - 1e-9)
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, tick) => {
    const value = Number(((first + tick) * step).toPrecision(14))
    const label =
      isExtreme && value !== 0 ? value.toExponential() : value.toFixed(Math.max(0, -Math.floor(Math.log10(step))) % 100)
    return { position: (value - from) / (to - from), label: value === 0 ? '0' : label.replace(/^-/, '−') }
  })
}
