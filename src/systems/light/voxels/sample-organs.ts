import { NO_MESH, STRAIGHT } from '../../../components/geometry.ts'
import type { World } from '../../../components/world.ts'
import { CURVE_SAMPLES, CURVE_SIZE } from '../../../geometry/organ-shape.ts'
import { PATCH_SIZE } from './cut-mesh.ts'
import { CLASS_SCALE, type Patches, sizeClass, slotOf } from './patches.ts'
import { type Block, COUNT, SAMPLE_SIZE, type Samples, WANTED } from './samples.ts'

// The compiler folds a module's own constants into a loop, but not imported ones.
const [SIZE, PATCH, CURVE, LAST_OF_CURVE] = [SAMPLE_SIZE, PATCH_SIZE, CURVE_SIZE, CURVE_SAMPLES - 1]
const [BARE, NO_CURVE] = [NO_MESH, STRAIGHT]

/**
 * The hot loop: adds the samples of the entities `from` up to `to`, by evaluating each organ's shape, taper and curve
 * included, at the centroid of each patch. It returns `to`, or stops and returns an organ that it cannot sample: one that
 * is not finite or, if `WANTED` is then set, one that needs a cut or more room.
 */
export function sampleOrgans(
  world: Pick<World, 'nodes' | 'poses' | 'geometry' | 'curves'>,
  { boxes, index, data: cuts }: Pick<Patches, 'boxes' | 'index' | 'data'>,
  samples: Samples,
  { tally, data, owners }: Block,
  from: number,
  to: number,
): number {
  const { spine, section } = world.poses
  const { mesh: meshOf, taper, curve: curveOf } = world.geometry
  const curves = world.curves.samples
  const symbols = world.nodes.symbol
  const { opacities, totals, origin } = samples
  const originX = origin[0],
    originY = origin[1],
    originZ = origin[2]
  const toClass = CLASS_SCALE / samples.spacing
  let count = tally[COUNT]
  let node = from | 0
  tally[WANTED] = -1
  for (; node < to; node++) {
    const mesh = meshOf[node]
    totals[2 * node] = 0
    if (mesh === BARE) continue
    const f = 8 * node
    const sx = spine[f + 3],
      sy = section[f + 3],
      sz = section[f + 7]
    const xx = spine[f] * sx,
      xy = spine[f + 1] * sx,
      xz = spine[f + 2] * sx
    const yx = section[f] * sy,
      yy = section[f + 1] * sy,
      yz = section[f + 2] * sy
    let zx = section[f + 4] * sz,
      zy = section[f + 5] * sz,
      zz = section[f + 6] * sz
    const length = Math.sqrt(xx * xx + xy * xy + xz * xz)
    const width = Math.sqrt(yx * yx + yy * yy + yz * yz)
    const thickness = Math.sqrt(zx * zx + zy * zy + zz * zz)
    const span = boxes[4 * mesh],
      start = boxes[4 * mesh + 3]
    const baseX = spine[f + 4] - originX + xx * start
    const baseY = spine[f + 5] - originY + xy * start
    const baseZ = spine[f + 6] - originZ + xz * start
    const taperBase = taper[2 * node],
      taperRise = taper[2 * node + 1] - taperBase
    if (!Number.isFinite(baseX + baseY + baseZ + length + width + thickness + taperRise)) break
    const girth = toClass * Math.abs(taperBase + taperRise / 2)
    const classes =
      sizeClass(length * span * toClass) |
      (sizeClass(width * boxes[4 * mesh + 1] * girth) << 5) |
      (sizeClass(thickness * boxes[4 * mesh + 2] * girth) << 10)
    const slot = slotOf(index, mesh, classes)
    const cut = index[slot + 2]
    const end = count + (cuts[cut] | 0)
    if (cut === 0 || end > owners.length) {
      tally[WANTED] = classes
      break
    }
    const opacity = opacities[symbols[node]]
    if (thickness === 0) {
      zx = xy * yz - xz * yy
      zy = xz * yx - xx * yz
      zz = xx * yy - xy * yx
    }
    const perX = 1 / (length || 1),
      perZ = 1 / (thickness || length * width || 1)
    const hx = xx * perX,
      hy = xy * perX,
      hz = xz * perX
    const nx = zx * perZ,
      ny = zy * perZ,
      nz = zz * perZ
    const sideUp = width > 0 ? yz / width : 0
    const curve = curveOf[node]
    const reach = length * span
    let total = 0
    for (let p = cut + 1; count < end; count++, p += PATCH) {
      const share = cuts[p]
      const narrowing = taperBase + taperRise * share
      const y = narrowing * cuts[p + 1]
      const z = narrowing * cuts[p + 2] * thickness
      let forward = reach * share,
        upward = z,
        headingUp = hz,
        normalUp = nz
      if (curve !== NO_CURVE) {
        const c = CURVE * curve + 4 * ((share * LAST_OF_CURVE + 0.5) | 0)
        const cos = curves[c + 2],
          sin = curves[c + 3]
        forward = reach * curves[c] - z * sin
        upward = reach * curves[c + 1] + z * cos
        headingUp = cos * hz + sin * nz
        normalUp = cos * nz - sin * hz
      }
      // The factors on areas that face each local axis, and their vertical parts, with one factor of the taper left out.
      const cx = width * thickness * narrowing,
        cy = length * thickness,
        cz = length * width
      const ux = cx * headingUp,
        uy = cy * sideUp,
        uz = cz * normalUp
      const square = cx * cx * cuts[p + 3] + cy * cy * cuts[p + 4] + cz * cz * cuts[p + 5]
      const vertical =
        ux * (ux * cuts[p + 3] + 2 * (uy * cuts[p + 6] + uz * cuts[p + 7])) +
        uy * (uy * cuts[p + 4] + 2 * uz * cuts[p + 8]) +
        uz * uz * cuts[p + 5]

      const extent = Math.sqrt(square)
      const surface = Math.abs(narrowing) * extent
      const at = SIZE * count
      data[at] = baseX + hx * forward + yx * y + nx * upward
      data[at + 1] = baseY + hy * forward + yy * y + ny * upward
      data[at + 2] = baseZ + hz * forward + yz * y + nz * upward
      data[at + 3] = surface * cuts[p + 9] * opacity
      data[at + 4] = extent > 0 ? Math.sqrt(Math.abs(vertical)) / extent : 0
      owners[count] = node
      total += surface
    }
    totals[2 * node] = total
  }
  tally[COUNT] = count
  return node
}
