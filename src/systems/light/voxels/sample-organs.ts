import { NO_MESH, STRAIGHT } from '../../../components/geometry.ts'
import { defineKernel, renewColumns, STRETCH } from '../../../components/kernel.ts'
import { RECONSTRUCTED } from '../../../components/poses.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { CURVE_SAMPLES, CURVE_SIZE } from '../../../geometry/organ-shape.ts'
import { PATCH_SIZE } from './cut-mesh.ts'
import { CLASS_SCALE, type Patches, sizeClass, slotOf } from './patches.ts'
import { END, LIMIT, SAMPLE_SIZE, type Samples, TALLY_SIZE, WANTED } from './samples.ts'

/**
 * Adds the samples of the entities `from` up to `to`, by evaluating each organ's shape, taper and curve included, at the
 * centroid of each patch. It returns `to`, or stops and returns an organ that it cannot sample: one that is not finite
 * or, if `WANTED` is then other than 0, one that needs a cut or more room.
 */
export function sampleOrgans(
  world: World,
  patches: Patches,
  samples: Samples,
  block: number,
  from: number,
  to: number,
): number {
  const holder = stateOf(world, createHolder)
  const { capacity, nodes, poses, geometry } = world
  const fresh = { capacity, nodes, poses, geometry, cuts: patches.data, totals: samples.totals }
  holder.columns = renewColumns(holder.columns, fresh)
  const findCuts = cutsOfStretch(holder.columns)
  const sample = sampleStretch(holder.columns)
  for (let first = from; first < to; first += STRETCH) {
    const end = Math.min(first + STRETCH, to)
    findCuts(patches, samples, first, end)
    const stop = sample(world.curves.samples, patches, samples, TALLY_SIZE * block, first, end)
    if (stop < end) return stop
  }
  return to
}

interface SampleColumns extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry'>, Pick<Samples, 'totals'> {
  readonly cuts: Float64Array
}

const createHolder = (): { columns?: SampleColumns } => ({})

/** By organ of a stretch: its cut or, if there is none yet, the complement of its size class. */
const found = new Int32Array(STRETCH)

/** Apart from the sampling, so that the processor works on several organs' look-ups at once. */
const cutsOfStretch = defineKernel(
  { NO_MESH, RECONSTRUCTED, CLASS_SCALE, found, sizeClass, slotOf },
  ({ poses, geometry }: SampleColumns, { NO_MESH, RECONSTRUCTED, CLASS_SCALE, found, sizeClass, slotOf }) => {
    const { kind, spine, section } = poses
    const { mesh: meshOf, taper } = geometry
    const normOf = (axes: Float64Array, at: number): number =>
      Math.sqrt(axes[at] * axes[at] + axes[at | 1] * axes[at | 1] + axes[at | 2] * axes[at | 2])
    return function cutsOfStretch({ boxes, index }: Patches, { spacing }: Samples, from: number, to: number): void {
      const toClass = CLASS_SCALE / spacing
      for (let node = from | 0, last = to | 0; node < last; node = (node + 1) | 0) {
        const mesh = meshOf[node]
        if (mesh === NO_MESH) continue
        const f = node << 3
        const isUnit = kind[node] === RECONSTRUCTED
        const length = isUnit ? Math.abs(spine[f | 3]) : normOf(spine, f)
        const width = isUnit ? Math.abs(section[f | 3]) : normOf(section, f)
        const thickness = isUnit ? Math.abs(section[f | 7]) : normOf(section, f | 4)
        const girth = toClass * Math.abs(0.5 * (taper[node << 1] + taper[(node << 1) | 1]))
        const classes =
          sizeClass(length * boxes[mesh << 2] * toClass) |
          (sizeClass(width * boxes[(mesh << 2) | 1] * girth) << 5) |
          (sizeClass(thickness * boxes[(mesh << 2) | 2] * girth) << 10)
        const missing = ~classes
        found[(node - from) | 0] = index[slotOf(index, mesh, classes) | 2] || missing
      }
    }
  },
)

/** Indices are made with shifts and `|`, which need no check for overflow. */
const sampleStretch = defineKernel(
  {
    ...{ NO_MESH, STRAIGHT, RECONSTRUCTED, CURVE_SAMPLES, CURVE_SIZE, PATCH_SIZE, SAMPLE_SIZE },
    ...{ END, LIMIT, WANTED, found },
  },
  (columns: SampleColumns, imports) => {
    const { nodes, poses, geometry } = columns
    const { NO_MESH, STRAIGHT, RECONSTRUCTED, CURVE_SAMPLES, CURVE_SIZE, PATCH_SIZE, SAMPLE_SIZE } = imports
    const { END, LIMIT, WANTED, found } = imports
    // Captured one by one, these would not all be taken for constants in the nested loops.
    const arrays = {
      kind: poses.kind,
      spine: poses.spine,
      section: poses.section,
      meshOf: geometry.mesh,
      taper: geometry.taper,
      curveOf: geometry.curve,
      symbol: nodes.symbol,
      cuts: columns.cuts,
      totals: columns.totals,
      cutOf: found,
    }
    return function sampleStretch(
      curves: World['curves']['samples'],
      { boxes }: Patches,
      { opacities, origin, tallies, data, owners }: Samples,
      tally: number,
      from: number,
      to: number,
    ): number {
      const { kind, spine, section, meshOf, taper, curveOf, symbol, cuts, totals, cutOf } = arrays
      const originX = origin[0],
        originY = origin[1],
        originZ = origin[2]
      const room = tallies[tally + LIMIT]
      let count = tallies[tally + END]
      let node = from | 0
      let wanted = 0
      for (const last = to | 0; node < last; node = (node + 1) | 0) {
        const mesh = meshOf[node]
        totals[node << 1] = 0
        if (mesh === NO_MESH) continue
        const f = node << 3
        // The heading, the side and the normal, and the organ's size along each.
        let hx = spine[f],
          hy = spine[f | 1],
          hz = spine[f | 2],
          length = spine[f | 3]
        let sx = section[f],
          sy = section[f | 1],
          sz = section[f | 2],
          width = section[f | 3]
        let nx = section[f | 4],
          ny = section[f | 5],
          nz = section[f | 6],
          thickness = section[f | 7]
        if (kind[node] !== RECONSTRUCTED || !(length > 0 && width > 0 && thickness > 0)) {
          const x = Math.sqrt(hx * hx + hy * hy + hz * hz) * Math.abs(length)
          const y = Math.sqrt(sx * sx + sy * sy + sz * sz) * Math.abs(width)
          const z = Math.sqrt(nx * nx + ny * ny + nz * nz) * Math.abs(thickness)
          const perX = length / (x || 1),
            perY = width / (y || 1),
            perZ = thickness / (z || 1)
          hx *= perX
          hy *= perX
          hz *= perX
          sx *= perY
          sy *= perY
          sz *= perY
          const crossX = hy * sz - hz * sy,
            crossY = hz * sx - hx * sz,
            crossZ = hx * sy - hy * sx
          nx *= perZ
          ny *= perZ
          nz *= perZ
          if (z === 0) {
            nx = crossX
            ny = crossY
            nz = crossZ
          }
          length = x
          width = y
          thickness = z
        }
        const box = mesh << 2
        const reach = length * boxes[box]
        const start = length * boxes[box | 3]
        const baseX = spine[f | 4] - originX + hx * start
        const baseY = spine[f | 5] - originY + hy * start
        const baseZ = spine[f | 6] - originZ + hz * start
        const taperBase = taper[node << 1],
          taperRise = taper[(node << 1) | 1] - taperBase
        if (!Number.isFinite(baseX + baseY + baseZ + length + width + thickness + taperRise)) break
        const cut = cutOf[(node - from) | 0]
        const end = (count + (cuts[Math.max(cut, 0)] | 0)) | 0
        if (cut < 0 || end > room) {
          wanted = cut
          break
        }
        const opacity = opacities[symbol[node]]
        const curve = curveOf[node]
        // The factors on areas that face each local axis, with the taper left out.
        const ends = width * thickness,
          cy = length * thickness,
          cz = length * width
        const uy = cy * sz
        let total = 0
        for (let p = cut; count < end; count = (count + 1) | 0, p = (p + PATCH_SIZE) | 0) {
          const share = cuts[(p + 1) | 0]
          const narrowing = taperBase + taperRise * share
          const y = narrowing * cuts[(p + 2) | 0] * width
          const z = narrowing * cuts[(p + 3) | 0] * thickness
          let forward = reach * share,
            upward = z,
            headingUp = hz,
            normalUp = nz
          if (curve !== STRAIGHT) {
            const c = (Math.imul(CURVE_SIZE, curve) + ((share * (CURVE_SAMPLES - 1) + 0.5) << 2)) | 0
            const cos = curves[c | 2],
              sin = curves[c | 3]
            forward = reach * curves[c] - z * sin
            upward = reach * curves[c | 1] + z * cos
            headingUp = cos * hz + sin * nz
            normalUp = cos * nz - sin * hz
          }
          const cx = ends * narrowing
          const ux = cx * headingUp,
            uz = cz * normalUp
          const xx = cuts[(p + 4) | 0],
            yy = cuts[(p + 5) | 0],
            zz = cuts[(p + 6) | 0]
          const square = cx * cx * xx + cy * cy * yy + cz * cz * zz
          const vertical =
            ux * (ux * xx + 2 * (uy * cuts[(p + 7) | 0] + uz * cuts[(p + 8) | 0])) +
            uy * (uy * yy + 2 * uz * cuts[(p + 9) | 0]) +
            uz * uz * zz
          const surface = Math.abs(narrowing) * Math.sqrt(square)
          const at = Math.imul(SAMPLE_SIZE, count)
          data[at] = baseX + hx * forward + sx * y + nx * upward
          data[(at + 1) | 0] = baseY + hy * forward + sy * y + ny * upward
          data[(at + 2) | 0] = baseZ + hz * forward + sz * y + nz * upward
          data[(at + 3) | 0] = surface * cuts[(p + 10) | 0] * opacity
          data[(at + 4) | 0] = square > 0 ? Math.sqrt(Math.abs(vertical) / square) : 0
          owners[count] = node
          total += surface
        }
        totals[node << 1] = total
      }
      tallies[tally + END] = count
      tallies[tally + WANTED] = wanted
      return node
    }
  },
)
