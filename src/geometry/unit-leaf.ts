import { badValue, checkCounts, checkNumbers } from '../math/arguments.ts'
import { profile } from '../math/splines.ts'
import { RADIANS_PER_DEGREE, type Vector3 } from '../math/vector.ts'
import { choose } from '../options.ts'
import { type Generator, type GeneratorOptions, generate } from './generate.ts'
import { LEAF_GREEN } from './lamina.ts'
import type { ReferenceMesh } from './reference-mesh.ts'
import { checkGrid } from './rings.ts'

/** A named outline, evenly spaced widths from base to tip, or the width at u from 0 to 1. Only proportions count. */
export type LeafOutline =
  'elliptic' | 'ovate' | 'obovate' | 'lanceolate' | 'linear' | readonly number[] | ((u: number) => number)

/** The shape and the fineness of a `leafMesh`. */
export interface LeafOptions extends GeneratorOptions {
  /** Default: `elliptic`. `linear` is a grass blade. */
  outline?: LeafOutline
  /** Segments from base to tip. Default: 8. */
  rows?: number
  /** Segments from the midrib to each margin. Default: 1. */
  columns?: number
  /** Degrees by which each half rises from the midrib. Default: 0. */
  fold?: number
  /** Degrees by which the tip has turned about the midrib. Default: 0. */
  twist?: number
  /** The height of the margins' ripples, as a share of the width there. Default: 0. */
  wave?: number
  /** Ripples along each margin; each needs four rows or more. Default: a quarter of `rows`. */
  waves?: number
}

const LEAF: Generator = {
  caller: 'leafMesh',
  name: 'Leaf',
  options: ['outline', 'rows', 'columns', 'fold', 'twist', 'wave', 'waves'],
  isUnit: true,
}

const OUTLINES: Record<string, (u: number) => number> = {
  elliptic: (u) => (u * (1 - u)) ** 0.8,
  ovate: (u) => u ** 0.55 * (1 - u) ** 1.05,
  obovate: (u) => u ** 1.05 * (1 - u) ** 0.55,
  lanceolate: (u) => u ** 0.8 * (1 - u) ** 1.5,
  linear: (u) => (1 - u) * (0.5 + 2.3 * u),
}

/**
 * A blade of length and width 1, with its midrib from the origin to x = 1 and its upper side towards +z. Its relief is
 * measured in widths, so it keeps its angles on an organ whose thickness equals its width.
 */
export function leafMesh(options: LeafOptions = {}): ReferenceMesh {
  return generate(LEAF, [], { ...options, material: options?.material ?? LEAF_GREEN }, () => {
    const { outline = 'elliptic', rows = 8, columns = 1, fold = 0, twist = 0, wave = 0, waves = rows / 4 } = options
    checkCounts('leafMesh', { rows, columns }, 1)
    checkNumbers('leafMesh', { fold, twist, wave, waves })
    checkGrid(rows + 1, 2 * columns + 1)
    const positions: number[] = []
    const textureCoordinates: number[] = []
    const grid = sampleOutline(outline, rows).map((width, row) => {
      const first = positions.length / 3
      // A row of no width is a single vertex.
      const half = width > 0 ? columns : 0
      for (let column = -half; column <= half; column++) {
        positions.push(...bladePoint(row / rows, column / columns, width, { fold, twist, wave, waves }))
        textureCoordinates.push(row / rows, (1 + (width * column) / columns) / 2)
      }
      return Array.from({ length: 2 * columns + 1 }, (_, column) => first + (half > 0 ? column : 0))
    })
    return { positions, textureCoordinates, triangles: triangulate(grid, columns) }
  })
}

function sampleOutline(outline: LeafOutline, rows: number): number[] {
  const widthAt = typeof outline === 'string' ? choose('outline', outline, OUTLINES) : outline
  if (typeof widthAt !== 'function' && !(Array.isArray(widthAt) && widthAt.length >= 2 && widthAt.every(isWidth))) {
    throw badValue('leafMesh', 'outline', outline, 'a name, a function, or two or more widths of 0 or more')
  }
  const widths =
    typeof widthAt === 'function'
      ? Array.from({ length: rows + 1 }, (_, row) => widthAt(row / rows))
      : profile(
          widthAt.map((width, at) => [at, width]),
          rows,
        ).map(([, width]) => width)
  const widest = widths.reduce((most, width) => Math.max(most, width))
  const shares = widths.map((width) => (Math.abs(width / widest) < 1e-9 ? 0 : width / widest))
  if (widest > 0 && shares.every(isWidth)) return shares
  throw badValue(
    'leafMesh',
    "the outline's widths",
    widths,
    'finite widths of 0 or more, and enough rows to meet one above 0',
  )
}

const isWidth = (width: number): boolean => Number.isFinite(width) && width >= 0

type Relief = Required<Pick<LeafOptions, 'fold' | 'twist' | 'wave' | 'waves'>>

/** `across` runs from −1 at one margin to 1 at the other. */
function bladePoint(u: number, across: number, width: number, { fold, twist, wave, waves }: Relief): Vector3 {
  const reach = (width * across) / 2
  // The margins ripple a quarter of a wave apart, since a mirror image looks artificial.
  const ripple = wave * width * across ** 2 * Math.sin(2 * Math.PI * waves * u + (across < 0 ? Math.PI / 2 : 0))
  const y = reach * Math.cos(fold * RADIANS_PER_DEGREE)
  const z = Math.abs(reach) * Math.sin(fold * RADIANS_PER_DEGREE) + ripple
  const turn = u * twist * RADIANS_PER_DEGREE
  return [u, y * Math.cos(turn) - z * Math.sin(turn), y * Math.sin(turn) + z * Math.cos(turn)]
}

/** The diagonals of the two halves mirror each other, so that the blade shades symmetrically. */
function triangulate(grid: number[][], columns: number): number[] {
  const triangles: number[][] = []
  for (let row = 1; row < grid.length; row++) {
    for (let column = 0; column < 2 * columns; column++) {
      const [a, b] = grid[row - 1].slice(column, column + 2)
      const [d, c] = grid[row].slice(column, column + 2)
      if (column < columns) triangles.push([a, d, b], [b, d, c])
      else triangles.push([a, c, b], [a, d, c])
    }
  }
  return triangles.filter((corners) => new Set(corners).size === 3).flat()
}
