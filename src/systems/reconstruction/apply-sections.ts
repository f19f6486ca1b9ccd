import { DRAW } from '../../components/changes.ts'
import { BRANCH, type NodeEntity } from '../../components/nodes.ts'
import { FIXED } from '../../components/poses.ts'
import { HEIGHT_AXIS, WIDTH_AXIS } from './conventions.ts'
import { bindingOf, type Pass } from './pass.ts'
import { resolveSections, topSize } from './stages/sections.ts'
import { distanceToSurface } from './stages/surface-shift.ts'
import { UNSCALED } from './state.ts'

/** Turns widths and heights into scales, tapers, and the distances of branches from their bearers' centre lines. */
export function applySections(pass: Pass): void {
  resolveSections(pass)
  const { world, start, size, scale } = pass
  const { order } = world
  const { link } = world.nodes
  const { kind } = world.poses
  const { shift } = pass.joints
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    if (kind[node] === FIXED) continue
    if (link[node] === BRANCH && place > 0) shift[4 * node + 3] = scale * distanceToSurface(pass, place)
    applySection(pass, place, node)
  }
}

export function applySection(pass: Pass, place: number, node: NodeEntity): void {
  const { world, scale, scratch } = pass
  const scales = world.poses.scale
  const { lengthAxis } = bindingOf(pass, node)
  const isScaled = (pass.joints.traits[node] & UNSCALED) === 0
  const widthAt = 3 * node + WIDTH_AXIS[lengthAxis]
  const heightAt = 3 * node + HEIGHT_AXIS[lengthAxis]
  const width = isScaled ? scale * scratch.width[place] : scale
  const height = isScaled ? scale * scratch.height[place] : scale
  if (scales[widthAt] !== width || scales[heightAt] !== height) world.nodes.changes[node] |= DRAW
  scales[widthAt] = width
  scales[heightAt] = height
  if (pass.style.settings.taper) taper(pass, place, node)
}

function taper(pass: Pass, place: number, node: NodeEntity): void {
  const { geometry, nodes } = pass.world
  const width = pass.scratch.width[place]
  const tapers = geometry.meshes[geometry.mesh[node]]?.tapers && width > 1e-100
  const tip = tapers ? topSize(pass, place, true) / width : 1
  if (geometry.taper[2 * node + 1] !== tip) nodes.changes[node] |= DRAW
  geometry.taper[2 * node + 1] = tip
}
