import { schemeTableau10 } from 'd3-scale-chromatic'
import type { Color } from '../../geometry/material.ts'
import { createReferenceMesh } from '../../geometry/reference-mesh.ts'
import { symbolOf } from '../../graph/fields.ts'
import { hasAttribute } from '../color/attribute-painter.ts'
import type { ColorOptions } from '../color/color-options.ts'
import { type Legend, stopsOf, writeScaled } from '../color/colormaps.ts'
import type { KeyEntry } from '../color/key.ts'
import { checkScale, createPainter, type Subject } from '../color/painter.ts'
import { type ColorInput, parseColor } from '../color/parse-color.ts'
import type { Point } from '../snapshot/snapshot.ts'
import { COORDINATES } from './diagram-layout.ts'

export interface DiagramColors {
  readonly nodeColors: readonly Color[]
  /** Of the edge that ends at each node. */
  readonly edgeColors: readonly Color[]
  readonly legend?: Legend
  readonly key?: readonly KeyEntry[]
}

type Painted = Pick<DiagramColors, 'legend' | 'key'> & { colors: Color[] }

const toColor = (parts: ArrayLike<number>): Color => [parts[0], parts[1], parts[2], parts[3]]

/** A value's place on the map is its share of the largest. */
const fromZero = ([low, high]: Legend['range']): Legend['range'] => [high > 0 ? 0 : low, high]

export function paintDiagram(
  subject: Subject,
  coordinates: readonly Point[],
  options: ColorOptions & { edgeColor?: ColorInput },
): DiagramColors {
  checkScale(options)
  const nodes = paintNodes(subject, coordinates, options)
  const { edgeColor: color } = options
  const edges = color === undefined ? nodes : paintNodes(subject, coordinates, { ...options, color })
  const legend = nodes.legend ?? edges.legend
  return { nodeColors: nodes.colors, edgeColors: edges.colors, legend, key: nodes.key }
}

function paintNodes(subject: Subject, coordinates: readonly Point[], options: ColorOptions): Painted {
  const { color } = options
  if (color === undefined) return paintSymbols(subject)
  if (typeof color === 'string' && COORDINATES.includes(color) && !hasAttribute(subject.world, color, subject.inScope))
    return paintCoordinate(coordinates, color, options)
  const found = createPainter(subject, options).legend
  const { legend, paint } = createPainter(subject, {
    ...options,
    range: options.range ?? (found && fromZero(found.range)),
  })
  const dot = createReferenceMesh({ positions: [0, 0, 0], triangles: [] }, { name: 'a node of a diagram' })
  return { legend, colors: subject.drawn().map((node) => toColor(paint(node, dot))) }
}

function paintSymbols({ world, drawn }: Subject): Painted {
  const symbols = drawn().map((node) => symbolOf(world, node))
  const key = [...new Set(symbols)].map((label, at) => ({
    label,
    color: parseColor(schemeTableau10[at % schemeTableau10.length], 'A colour'),
  }))
  const colorOf = new Map(key.map(({ label, color }) => [label, color]))
  return { key, colors: symbols.map((symbol) => colorOf.get(symbol) as Color) }
}

/** Colours by a coordinate that the layout made up, and that the nodes therefore lack. */
function paintCoordinate(coordinates: readonly Point[], title: string, { range, colormap }: ColorOptions): Painted {
  const values = coordinates.map((point) => point[COORDINATES.indexOf(title)])
  const sorted = Float64Array.from(values).sort()
  const legend = { title, range: range ?? fromZero([sorted[0] ?? 0, sorted.at(-1) ?? 0]), stops: stopsOf(colormap) }
  const parts = new Float64Array(4)
  const colors = values.map((value) => {
    writeScaled(legend, value, parts, 0)
    return toColor(parts)
  })
  return { legend, colors }
}
