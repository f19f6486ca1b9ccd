import { NO_MESH, STRAIGHT } from '../../../components/geometry.ts'
import { defineKernel, inStretches, renewColumns } from '../../../components/kernel.ts'
import { RECONSTRUCTED } from '../../../components/poses.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { CURVE_SAMPLES, CURVE_SIZE } from '../../../geometry/organ-shape.ts'
import { PATCH_SIZE } from './cut-mesh.ts'
import { findCut, HEAD_SIZE, LIMITS, MESH, type Patches, sizeClass } from './patches.ts'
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
  const { data: cuts, boxes, lastCuts } = patches
  const { totals, opacities, data, owners } = samples
  const fresh = { capacity, nodes, poses, geometry, cuts, boxes, lastCuts, totals, opacities, data, owners }
  holder.columns = renewColumns(holder.columns, fresh)
  const sample = sampleStretch(holder.columns)
  let stop = to
  inStretches(from, to, (first, end) => {
    stop = sample(world.curves.samples, patches, samples, TALLY_SIZE * block, first, end)
    return stop < end
  })
  return stop
}

interface SampleColumns
  extends Pick<World, 'capacity' | 'nodes' | 'poses' | 'geometry'>,
    Pick<Patches, 'boxes' | 'lastCuts'>,
    Pick<Samples, 'totals' | 'opacities' | 'data' | 'owners'> {
  readonly cuts: Float64Array
}

const createHolder = (): { columns?: SampleColumns } => ({})

/** Indices are made with shifts and `|`, which need no check for overflow. */
const sampleStretch = defineKernel(
  {
    ...{ NO_MESH, STRAIGHT, RECONSTRUCTED, CURVE_SAMPLES, CURVE_SIZE, PATCH_SIZE, SAMPLE_SIZE },
    ...{ END, LIMIT, WANTED, HEAD_SIZE, LIMITS, MESH, findCut, sizeClass },
  },
  (columns: SampleColumns, imports) => {
    const { nodes, poses, geometry } = columns
    const { NO_MESH, STRAIGHT, RECONSTRUCTED, CURVE_SAMPLES, CURVE_SIZE, PATCH_SIZE, SAMPLE_SIZE } = imports
    const { END, LIMIT, WANTED, HEAD_SIZE, LIMITS, MESH, findCut, sizeClass } = imports
    // Captured one by one, these would not all be taken for constants in the nested loops.
    const arrays = {
      kind: poses.kind,
      spine: poses.spine,
      section: poses.section,
      meshOf: geometry.mesh,
      taper: geometry.taper,
      curveOf: geometry.curve,
      symbol: nodes.symbol,
      ...columns,
    }
    return function sampleStretch(
      curves: World['curves']['samples'],
      patches: Patches,
      { origin, tallies, classScale }: Samples,
      tally: number,
      from: number,
      to: number,
    ): number {
      const { kind, spine, section, meshOf, taper, curveOf, symbol } = arrays
      const { cuts, boxes, lastCuts, totals, opacities, data, owners } = arrays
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
        const girth = classScale * Math.abs(taperBase + 0.5 * taperRise)
        const a = reach * classScale,
          b = width * boxes[box | 1] * girth,
          c = thickness * boxes[box | 2] * girth
        if (!Number.isFinite(baseX + baseY + baseZ + (a + b + c))) break
        let cut = lastCuts[node]
        const limits = (cut + LIMITS) | 0
        if (
          cuts[(cut + MESH) | 0] !== mesh ||
          a < cuts[limits] ||
          a >= cuts[(limits + 1) | 0] ||
          b < cuts[(limits + 2) | 0] ||
          b >= cuts[(limits + 3) | 0] ||
          c < cuts[(limits + 4) | 0] ||
          c >= cuts[(limits + 5) | 0]
        ) {
          cut = findCut(patches, mesh, sizeClass(a) | (sizeClass(b) << 5) | (sizeClass(c) << 10)) | 0
          lastCuts[node] = Math.max(cut, 0)
        }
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
        for (let p = (cut + HEAD_SIZE) | 0; count < end; count = (count + 1) | 0, p = (p + PATCH_SIZE) | 0) {
          const share = cuts[p]
          const narrowing = taperBase + taperRise * share
          const y = narrowing * cuts[(p + 1) | 0] * width
          const z = narrowing * cuts[(p + 2) | 0] * thickness
          let forward = reach * share,
            upward = z,
            headingUp = hz,
            normalUp = nz
          if (curve !== STRAIGHT) {
            const on = (Math.imul(CURVE_SIZE, curve) + ((share * (CURVE_SAMPLES - 1) + 0.5) << 2)) | 0
            const cos = curves[on | 2],
              sin = curves[on | 3]
            forward = reach * curves[on] - z * sin
            upward = reach * curves[on | 1] + z * cos
            headingUp = cos * hz + sin * nz
            normalUp = cos * nz - sin * hz
          }
          const cx = ends * narrowing
          const ux = cx * headingUp,
            uz = cz * normalUp
          const xx = cuts[(p + 3) | 0],
            yy = cuts[(p + 4) | 0],
            zz = cuts[(p + 5) | 0]
          const square = cx * cx * xx + cy * cy * yy + cz * cz * zz
          const vertical =
            ux * (ux * xx + 2 * (uy * cuts[(p + 6) | 0] + uz * cuts[(p + 7) | 0])) +
            uy * (uy * yy + 2 * uz * cuts[(p + 8) | 0]) +
            uz * uz * zz
          const surface = Math.abs(narrowing) * Math.sqrt(square)
          const shadow = Math.abs(narrowing) * Math.sqrt(Math.abs(vertical))
          const stopping = cuts[(p + 9) | 0] * opacity
          const at = Math.imul(SAMPLE_SIZE, count)
          data[at] = baseX + hx * forward + sx * y + nx * upward
          data[(at + 1) | 0] = baseY + hy * forward + sy * y + ny * upward
          data[(at + 2) | 0] = baseZ + hz * forward + sz * y + nz * upward
          data[(at + 3) | 0] = surface * stopping
          data[(at + 4) | 0] = shadow * stopping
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
