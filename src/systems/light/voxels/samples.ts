import { NO_MESH, STRAIGHT } from '../../../components/geometry.ts'
import { allocate, lengthen } from '../../../components/memory.ts'
import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { NO_POSE } from '../../../components/poses.ts'
import type { World } from '../../../components/world.ts'
import { CURVE_SAMPLES, CURVE_SIZE } from '../../../geometry/organ-shape.ts'
import { type Group, type Receivers, unplaceable } from '../receivers.ts'
import { withRoom } from '../room.ts'
import { PATCH_SIZE } from './cut-mesh.ts'
import { CLASS_SCALE, findCut, type Patches, sizeClass } from './patches.ts'

/**
 * Numbers in a sample: x, y and z from `origin`, the area that stops light, and its tilt. The tilt is 3 cos² θ − 1
 * for normals at θ from the vertical: 2 is level, −1 is upright, 0 faces every way alike, and values between are mixtures.
 */
export const SAMPLE_SIZE = 5
export const AREA = 3
export const TILT = 4
export const LEVEL_TILT = 2

/** Points that stand for the receivers' surfaces, receiver after receiver. */
export interface Samples {
  count: number
  data: Float32Array
  /** For each receiver, the number of the sample after its last. */
  ends: Int32Array
  /** A point near the scene, so that single precision is enough far from the world's origin. */
  readonly origin: Float64Array
}

export function createSamples({ memory }: World): Samples {
  return {
    count: 0,
    data: allocate(memory, Float32Array, 64 * SAMPLE_SIZE),
    ends: allocate(memory, Int32Array, 0),
    origin: allocate(memory, Float64Array, 3),
  }
}

/** Places the patches, about `spacing` metres across, of every receiver, and finds the receivers' areas. */
export function sampleReceivers(
  world: World,
  receivers: Receivers,
  patches: Patches,
  samples: Samples,
  spacing: number,
): void {
  samples.count = 0
  samples.ends = withRoom(world.memory, samples.ends, receivers.count)
  const first = posedAncestor(world, receivers.nodes[0])
  for (let axis = 0; axis < 3; axis++) {
    samples.origin[axis] = first === NONE ? 0 : 1024 * Math.round(world.poses.frame[12 * first + 9 + axis] / 1024)
  }
  for (const group of receivers.groups) sampleGroup(world, receivers, group, patches, samples, spacing)
}

function posedAncestor({ poses, topology }: World, node: NodeEntity): NodeEntity {
  let posed = node
  while (posed !== NONE && poses.kind[posed] === NO_POSE) posed = topology.parent[posed]
  return posed
}

function makeRoom({ memory }: World, samples: Samples, count: number): Float32Array {
  if (SAMPLE_SIZE * count > samples.data.length) samples.data = lengthen(memory, samples.data, 2 * SAMPLE_SIZE * count)
  return samples.data
}

/** A sensor is a level sample with no area, at its own pose or at that of its nearest ancestor with one. */
function sampleSensor(world: World, node: NodeEntity, samples: Samples, count: number): number {
  const posed = posedAncestor(world, node)
  if (posed === NONE) return count
  const data = makeRoom(world, samples, count + 1)
  const at = SAMPLE_SIZE * count
  for (let axis = 0; axis < 3; axis++) data[at + axis] = world.poses.frame[12 * posed + 9 + axis] - samples.origin[axis]
  if (!Number.isFinite(data[at] + data[at + 1] + data[at + 2])) throw unplaceable(world, node)
  data[at + AREA] = 0
  data[at + TILT] = LEVEL_TILT
  return count + 1
}

/** The hot loop. It evaluates the organ's shape, taper and curve included, at the centroid of each patch. */
function sampleGroup(
  world: World,
  receivers: Receivers,
  group: Group,
  patches: Patches,
  samples: Samples,
  spacing: number,
): void {
  const { frame, scale } = world.poses
  const { mesh: meshOf, taper, curve: curveOf } = world.geometry
  const curves = world.curves.samples
  const { nodes, area } = receivers
  const { boxes, recent } = patches
  const { ends, origin } = samples
  const originX = origin[0],
    originY = origin[1],
    originZ = origin[2]
  const toClass = CLASS_SCALE / spacing
  const opacity = 1 - group.optics.transparency
  let { data: cuts } = patches
  let { data, count } = samples
  for (let receiver = group.start; receiver < group.end; ends[receiver++] = count) {
    const node = nodes[receiver]
    const mesh = meshOf[node]
    if (mesh === NO_MESH) {
      area[receiver] = 0
      if (group.isSensor) count = sampleSensor(world, node, samples, count)
      data = samples.data
      continue
    }
    const f = 12 * node
    const sx = scale[3 * node],
      sy = scale[3 * node + 1],
      sz = scale[3 * node + 2]
    const xx = frame[f] * sx,
      xy = frame[f + 1] * sx,
      xz = frame[f + 2] * sx
    const yx = frame[f + 3] * sy,
      yy = frame[f + 4] * sy,
      yz = frame[f + 5] * sy
    let zx = frame[f + 6] * sz,
      zy = frame[f + 7] * sz,
      zz = frame[f + 8] * sz
    const length = Math.sqrt(xx * xx + xy * xy + xz * xz)
    const width = Math.sqrt(yx * yx + yy * yy + yz * yz)
    const thickness = Math.sqrt(zx * zx + zy * zy + zz * zz)
    const span = boxes[4 * mesh],
      start = boxes[4 * mesh + 3]
    const baseX = frame[f + 9] - originX + xx * start
    const baseY = frame[f + 10] - originY + xy * start
    const baseZ = frame[f + 11] - originZ + xz * start
    const taperBase = taper[2 * node],
      taperRise = taper[2 * node + 1] - taperBase
    if (!Number.isFinite(baseX + baseY + baseZ + length + width + thickness + taperRise)) throw unplaceable(world, node)
    const girth = toClass * Math.abs(taperBase + taperRise / 2)
    const classes =
      sizeClass(length * span * toClass) |
      (sizeClass(width * boxes[4 * mesh + 1] * girth) << 5) |
      (sizeClass(thickness * boxes[4 * mesh + 2] * girth) << 10)
    if (recent[3 * node] !== mesh || recent[3 * node + 1] !== classes) {
      recent[3 * node] = mesh
      recent[3 * node + 1] = classes
      recent[3 * node + 2] = findCut(world, patches, mesh, classes)
      cuts = patches.data
    }
    const cut = recent[3 * node + 2]
    const end = count + (cuts[cut] | 0)
    if (SAMPLE_SIZE * end > data.length) data = makeRoom(world, samples, end)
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
    for (let p = cut + 1; count < end; count++, p += PATCH_SIZE) {
      const share = cuts[p]
      const narrowing = taperBase + taperRise * share
      const y = narrowing * cuts[p + 1]
      const z = narrowing * cuts[p + 2] * thickness
      let forward = reach * share,
        upward = z,
        headingUp = hz,
        normalUp = nz
      if (curve !== STRAIGHT) {
        const c = CURVE_SIZE * curve + 4 * ((share * (CURVE_SAMPLES - 1) + 0.5) | 0)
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

      const surface = Math.abs(narrowing) * Math.sqrt(square)
      const at = SAMPLE_SIZE * count
      data[at] = baseX + hx * forward + yx * y + nx * upward
      data[at + 1] = baseY + hy * forward + yy * y + ny * upward
      data[at + 2] = baseZ + hz * forward + yz * y + nz * upward
      data[at + AREA] = surface * cuts[p + 9] * opacity
      data[at + TILT] = square > 0 ? (3 * vertical) / square - 1 : 0
      total += surface
    }
    area[receiver] = total
  }
  samples.count = count
}
