import { type Columns, defineKernel, renewColumns } from '../../../components/kernel.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { forEachStretch, SAMPLE_SIZE, type Samples } from './samples.ts'

const createHolder = (): { columns?: BoundsColumns } => ({})

/** Finds the bounds of a block's samples. */
export function measureBlock(world: World, samples: Samples, block: number): void {
  const holder = stateOf(world, createHolder)
  const { data, bounds } = samples
  holder.columns = renewColumns(holder.columns, { capacity: world.capacity, data })
  const widen = widenBounds(holder.columns)
  bounds.fill(Infinity, 6 * block, 6 * block + 3).fill(-Infinity, 6 * block + 3, 6 * block + 6)
  forEachStretch(samples, block, block + 1, (first, end) => widen(bounds, 6 * block, first, end))
}

interface BoundsColumns extends Columns {
  readonly data: Float32Array
}

const widenBounds = defineKernel({ SAMPLE_SIZE }, ({ data }: BoundsColumns, { SAMPLE_SIZE }) => {
  return function widenBounds(bounds: Float64Array, to: number, first: number, end: number): void {
    let west = bounds[to],
      south = bounds[to + 1],
      bottom = bounds[to + 2]
    let east = bounds[to + 3],
      north = bounds[to + 4],
      top = bounds[to + 5]
    for (let at = SAMPLE_SIZE * first, last = SAMPLE_SIZE * end; at < last; at = (at + SAMPLE_SIZE) | 0) {
      const x = data[at],
        y = data[(at + 1) | 0],
        z = data[(at + 2) | 0]
      if (x < west) west = x
      if (x > east) east = x
      if (y < south) south = y
      if (y > north) north = y
      if (z < bottom) bottom = z
      if (z > top) top = z
    }
    bounds[to] = west
    bounds[to + 1] = south
    bounds[to + 2] = bottom
    bounds[to + 3] = east
    bounds[to + 4] = north
    bounds[to + 5] = top
  }
})
