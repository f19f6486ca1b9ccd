import { type Legend, ticksOf } from './colormaps.ts'
import { formatColor } from './parse-color.ts'

export const FONT = 'system-ui, "Helvetica Neue", "Liberation Sans", Arial, sans-serif'
export const INK = '#22282b'

/** The measures of a colour bar on its card, in CSS pixels. */
export const BAR = { padding: 12, width: 14, top: 38, font: 12, titleFont: 13 }

const LONGEST_TITLE = 24
/** Of a character, for each pixel of font size. It is generous, since no font is at hand to measure. */
export const CHARACTER_WIDTH = 0.6

export interface ColorBar {
  readonly title: string
  readonly width: number
  readonly height: number
  readonly barHeight: number
  readonly colors: readonly string[]
  readonly ticks: readonly { readonly y: number; readonly label: string }[]
}

export function shorten(text: string): string {
  const letters = [...text]
  return letters.length > LONGEST_TITLE ? `${letters.slice(0, LONGEST_TITLE - 1).join('')}…` : text
}

/** Lays out the colour bar for a picture of this height, both in CSS pixels. */
export function layOutColorBar(legend: Legend, pictureHeight: number): ColorBar {
  const title = shorten(legend.title)
  const barHeight = Math.round(Math.min(Math.max(0.36 * pictureHeight, 84), 260))
  const ticks = ticksOf(legend.range, barHeight > 160 ? 9 : 5).map(({ position, label }) => ({
    y: BAR.top + barHeight * (1 - position),
    label,
  }))
  const labelWidth = CHARACTER_WIDTH * BAR.font * Math.max(...ticks.map(({ label }) => label.length))
  const inner = Math.max(CHARACTER_WIDTH * BAR.titleFont * title.length, BAR.width + 8 + labelWidth)
  const width = Math.ceil(inner + 2 * BAR.padding)
  return { title, width, height: BAR.top + barHeight + 16, barHeight, colors: legend.stops.map(formatColor), ticks }
}

export function paintCard(context: CanvasRenderingContext2D, size: { width: number; height: number }): void {
  context.fillStyle = '#ffffffd9'
  context.beginPath()
  context.roundRect(0, 0, size.width, size.height, 8)
  context.fill()
}

export function paintColorBar(context: CanvasRenderingContext2D, bar: ColorBar): void {
  paintCard(context, bar)
  const gradient = context.createLinearGradient(0, BAR.top + bar.barHeight, 0, BAR.top)
  for (const [stop, color] of bar.colors.entries()) gradient.addColorStop(stop / (bar.colors.length - 1), color)
  context.fillStyle = gradient
  context.fillRect(BAR.padding, BAR.top, BAR.width, bar.barHeight)
  context.fillStyle = INK
  context.textBaseline = 'middle'
  context.font = `600 ${BAR.titleFont}px ${FONT}`
  context.fillText(bar.title, BAR.padding, 19, bar.width - 2 * BAR.padding)
  context.font = `${BAR.font}px ${FONT}`
  for (const { y, label } of bar.ticks) {
    context.fillRect(BAR.padding + BAR.width, y - 0.5, 4, 1)
    context.fillText(label, BAR.padding + BAR.width + 8, y + 0.5)
  }
}
