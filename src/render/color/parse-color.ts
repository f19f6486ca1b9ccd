import { rgb } from 'd3-color'
import { PhytomerError } from '../../error.ts'
import type { Color } from '../../geometry/material.ts'

/** A CSS colour such as `forestgreen` or `#2e7d32`, or red, green, blue and an optional alpha from 0 to 1, in sRGB. */
export type ColorInput = string | readonly number[]

/** The colour that a value spells, if it spells one. */
export function tryColor(value: unknown): Color | undefined {
  if (typeof value === 'string') return fromCss(value)
  if (!Array.isArray(value) || value.length < 3 || value.length > 4) return undefined
  if (!value.every((part) => typeof part === 'number' && part >= 0 && part <= 1)) return undefined
  return [value[0], value[1], value[2], value[3] ?? 1]
}

function fromCss(text: string): Color | undefined {
  const parsed = rgb(text)
  // d3 gives a wholly transparent colour no components.
  if (parsed.opacity === 0) return [0, 0, 0, 0]
  if (Number.isNaN(parsed.r + parsed.g + parsed.b)) return undefined
  const { r, g, b, opacity } = parsed.clamp()
  return [r / 255, g / 255, b / 255, opacity]
}

/** `what` names the option in the message. */
export function parseColor(value: unknown, what: string): Color {
  const color = tryColor(value)
  if (color) return color
  throw new PhytomerError(
    'bad-color',
    `${what} cannot be ${JSON.stringify(value)}. Give a CSS colour, or three or four numbers from 0 to 1.`,
  )
}

export function formatColor([red, green, blue, alpha]: Color): string {
  const color = rgb(255 * red, 255 * green, 255 * blue, alpha)
  return alpha < 1 ? color.formatHex8() : color.formatHex()
}

/** From sRGB to linear light. */
export function toLinear(color: Color): [red: number, green: number, blue: number] {
  const decode = (part: number): number => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4)
  return [decode(color[0]), decode(color[1]), decode(color[2])]
}
