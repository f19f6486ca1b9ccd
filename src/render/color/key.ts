import type { Color } from '../../geometry/material.ts'
import { CHARACTER_WIDTH, FONT, INK, paintCard, shorten } from './color-bar.ts'
import { formatColor } from './parse-color.ts'

/** What one colour of a picture stands for. */
export interface KeyEntry {
  readonly label: string
  readonly color: Color
}

/** The measures of a key on its card, in CSS pixels. */
export const KEY = { dotX: 17, radius: 5, textX: 30, line: 20, font: 13 }
const MOST_ROWS = 12

export interface Key {
  readonly width: number
  readonly height: number
  readonly rows: readonly { readonly y: number; readonly label: string; readonly color: string }[]
}

export function layOutKey(entries: readonly KeyEntry[]): Key {
  const more: KeyEntry = { label: `${entries.length - MOST_ROWS + 1} more`, color: [0, 0, 0, 0] }
  const listed = entries.length > MOST_ROWS ? [...entries.slice(0, MOST_ROWS - 1), more] : entries
  const rows = listed.map(({ label, color }, row) => ({
    y: KEY.line * (row + 1) - 2,
    label: shorten(label),
    color: formatColor(color),
  }))
  const letters = Math.max(0, ...rows.map(({ label }) => label.length))
  const width = Math.ceil(KEY.textX + CHARACTER_WIDTH * KEY.font * letters + 12)
  return { width, height: KEY.line * (rows.length + 1) - 4, rows }
}

/** @internal */
export function paintKey(context: CanvasRenderingContext2D, key: Key): void {
  paintCard(context, key)
  Object.assign(context, { font: `${KEY.font}px ${FONT}`, textBaseline: 'middle' })
  for (const { y, label, color } of key.rows) {
    context.fillStyle = color
    context.beginPath()
    context.arc(KEY.dotX, y, KEY.radius, 0, 2 * Math.PI)
    context.fill()
    context.fillStyle = INK
    context.fillText(label, KEY.textX, y + 0.5, key.width - KEY.textX)
  }
}
