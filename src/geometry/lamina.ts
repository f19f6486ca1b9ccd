import { checkCounts, checkNumbers } from '../math/arguments.ts'
import { type Generator, type GeneratorOptions, generate } from './generate.ts'
import { createMaterial } from './material.ts'
import type { ReferenceMesh } from './reference-mesh.ts'
import { checkGrid, type Surface } from './rings.ts'

/** The size and the fineness of a `laminaMesh`. */
export interface LaminaOptions extends GeneratorOptions {
  /** Default: 1. */
  length?: number
  /** At its widest. Default: 1. */
  width?: number
  /** Segments from base to tip. Default: 24. */
  rows?: number
  /** Segments from the midrib to each margin. Default: 4. */
  columns?: number
  /** The width follows sin(πu) to this power; 0 gives a rectangle. Default: 0.85. */
  widthPower?: number
}

const LAMINA: Generator = {
  caller: 'laminaMesh',
  name: 'Lamina',
  options: ['length', 'width', 'rows', 'columns', 'widthPower'],
}

export const LEAF_GREEN = createMaterial({ diffuse: [0.16, 0.55, 0.22, 1] })

/** A flat, regular grid in the shape of a cereal blade, along +x and facing −z, for point maps to deform. */
export function laminaMesh(options: LaminaOptions = {}): ReferenceMesh {
  return generate(LAMINA, [], { ...options, material: options?.material ?? LEAF_GREEN }, () => {
    const { length = 1, width = 1, rows = 24, columns = 4, widthPower = 0.85 } = options
    checkCounts('laminaMesh', { rows, columns }, 1)
    checkNumbers('laminaMesh', { length, width, widthPower }, 0)
    const { positions, triangles }: Surface = { positions: [], triangles: [] }
    const across = 2 * columns + 1
    checkGrid(rows + 1, across)
    for (let row = 0; row <= rows; row++) {
      // sin π is not quite 0, and a small power would magnify the difference.
      const sine = row === rows ? 0 : Math.sin((Math.PI * row) / rows)
      for (let column = 0; column < across; column++) {
        positions.push((length * row) / rows, (0.5 * width * sine ** widthPower * (column - columns)) / columns, 0)
        const a = row * across + column
        if (row < rows && column < across - 1) triangles.push(a, a + 1, a + across + 1, a, a + across + 1, a + across)
      }
    }
    return { positions, triangles }
  })
}
