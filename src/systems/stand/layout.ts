import { PhytomerError } from '../../error.ts'
import type { Random } from '../../math/random.ts'
import { choose } from '../../options.ts'

/** A regular or random arrangement of plants, on a plot that is as near square as it can be. */
export interface Layout {
  /** Default: 1. */
  count?: number
  /** Plants per m². Default: 1. */
  density?: number
  /** Default: `rows` if `rowSpacing` is given, otherwise `grid`. */
  pattern?: 'rows' | 'grid' | 'random'
  /** Metres between rows, which run along y. Default: 0.75. */
  rowSpacing?: number
  /** The plot's least x and y, in metres. Default: the origin. */
  corner?: readonly [x: number, y: number]
}

/** Where plants go, in metres. */
export interface Arrangement {
  /** `group` counts rows, diagonals of a grid or single plants: species in a mixture take turns by it. */
  spots: { x: number; y: number; group: number }[]
  width: number
  depth: number
}

export const MOST_PLANTS = 1_000_000

type Pattern = (count: number, density: number, rowSpacing: number, random: Random) => Arrangement

const PATTERNS: Record<string, Pattern> = {
  rows: (count, density, rowSpacing) => inRows(count, density, rowSpacing, 0),
  grid: (count, density) => inRows(count, density, Math.sqrt(1 / density), 1),
  random(count, density, _, random) {
    const side = Math.sqrt(count / density)
    const spots = Array.from({ length: count }, (_, group) => ({ x: side * random(), y: side * random(), group }))
    return { spots, width: side, depth: side }
  },
}

export function arrange(layout: Layout, random: Random): Arrangement {
  const { count = 1, density = 1, rowSpacing = 0.75 } = layout
  if (!Number.isInteger(count) || count < 1 || count > MOST_PLANTS) {
    throw new PhytomerError('bad-layout', `Cannot sow ${count} plants. Give a whole number from 1 to ${MOST_PLANTS}.`)
  }
  for (const [name, value] of Object.entries({ density, rowSpacing })) {
    if (!(value > 0 && Number.isFinite(value))) {
      throw new PhytomerError('bad-layout', `Cannot sow at a ${name} of ${value}. Give a number above 0.`)
    }
  }
  const pattern = layout.pattern ?? (layout.rowSpacing === undefined ? 'grid' : 'rows')
  return choose('pattern', pattern, PATTERNS)(count, density, rowSpacing, random)
}

function inRows(count: number, density: number, rowSpacing: number, stagger: number): Arrangement {
  const along = 1 / (density * rowSpacing)
  const perRow = Math.ceil(count / countRows(count, Math.sqrt(count / density) / rowSpacing))
  const spots = Array.from({ length: count }, (_, at) => {
    const row = Math.floor(at / perRow)
    const place = at % perRow
    return { x: (row + 0.5) * rowSpacing, y: (place + 0.5) * along, group: row + stagger * place }
  })
  return { spots, width: Math.ceil(count / perRow) * rowSpacing, depth: perRow * along }
}

/** A number of rows near the ideal one; by preference one that leaves no row short, so that the plot tiles. */
function countRows(count: number, ideal: number): number {
  const nearest = Math.min(count, Math.max(1, Math.round(ideal)))
  for (let offset = 0; offset <= 0.35 * ideal; offset++) {
    const even = [nearest - offset, nearest + offset].find((rows) => rows > 0 && count % rows === 0)
    if (even) return even
  }
  return nearest
}
