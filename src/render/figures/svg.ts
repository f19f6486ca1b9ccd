import type { Color } from '../../geometry/material.ts'
import { escapeXml } from '../../io/xml/entities.ts'
import { BAR, type ColorBar } from '../color/color-bar.ts'
import { KEY, type Key } from '../color/key.ts'
import { formatColor } from '../color/parse-color.ts'

type Attributes = Record<string, string | number>

/** Text as it may stand in a document. XML has no way to write most control characters. */
export const textOf = (text: string): string => escapeXml(text.replace(/\p{Cc}/gu, ' '), 'The diagram')

/** `content` is markup. Numbers are rounded to a hundredth. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : textOf(value)}"`,
  )
  return `<${name}${pairs.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`
}

/** Opacity is an attribute apart, since drawing programs do not all read colours of eight digits. */
export function paint(part: 'fill' | 'stroke', [red, green, blue, alpha]: Color): Attributes {
  return { [part]: formatColor([red, green, blue, 1]), ...(alpha < 1 && { [`${part}-opacity`]: alpha }) }
}

const card = ({ width, height }: Key | ColorBar): string =>
  element('rect', { width, height, rx: 8, ...paint('fill', [1, 1, 1, 0.85]) })

export function colorBarSvg(bar: ColorBar): string {
  const stops = bar.colors.map((color, at) =>
    element('stop', { offset: (at / (bar.colors.length - 1)).toFixed(4), 'stop-color': color }),
  )
  // Diagrams that are set in one page share ids, so the id tells the colours.
  const id = `scale-${[0, 1, bar.colors.length >> 1, -1].map((at) => bar.colors.at(at)?.slice(1)).join('')}`
  const edge = BAR.padding + BAR.width
  const ticks = bar.ticks.flatMap(({ y, label }) => [
    element('rect', { x: edge, y: y - 0.5, width: 4, height: 1 }),
    element('text', { x: edge + 8, y: y + 4, 'font-size': BAR.font }, textOf(label)),
  ])
  return [
    card(bar),
    element('linearGradient', { id, x1: 0, y1: 1, x2: 0, y2: 0 }, stops.join('')),
    element('rect', { x: BAR.padding, y: BAR.top, width: BAR.width, height: bar.barHeight, fill: `url(#${id})` }),
    element('text', { x: BAR.padding, y: 23, 'font-size': BAR.titleFont, 'font-weight': 600 }, textOf(bar.title)),
    ...ticks,
  ].join('\n')
}

export function keySvg(key: Key): string {
  const rows = key.rows.flatMap(({ y, label, color }) => [
    element('circle', { cx: KEY.dotX, cy: y, r: KEY.radius, fill: color }),
    element('text', { x: KEY.textX, y: y + 4.5, 'font-size': KEY.font }, textOf(label)),
  ])
  return [card(key), ...rows].join('\n')
}
