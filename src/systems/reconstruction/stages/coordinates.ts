import { vec3 } from 'gl-matrix'
import { COMPONENT, NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Binding } from '../binding.ts'
import { aim, createVector, readAxis, setFrame, TINY, toWorld } from '../frames.ts'
import { bindingOf, type Pass } from '../pass.ts'
import { or, readNumber } from '../sources.ts'
import { HIDDEN, RESTLESS } from '../state.ts'
import { setPlantFrame } from './inheritance.ts'

const point = createVector()
const heading = createVector()
const side = createVector()

/** Reads a node's `XX`, `YY` and `ZZ` as a point of the world, if it has any of them. */
export function readPoint(pass: Pass, node: NodeEntity, out: Float64Array): boolean {
  const { sources } = bindingOf(pass, node)
  const row = pass.world.nodes.row[node]
  const x = readNumber(sources.x, row)
  const y = readNumber(sources.y, row)
  const z = readNumber(sources.z, row)
  if (Number.isNaN(or(x, or(y, z)))) return false
  vec3.set(out, or(x, 0), or(y, 0), or(z, 0))
  toWorld(out, pass.space, pass.scale)
  return true
}

/** Moves the organ to its own start point, if it has one. */
export function takeStart(pass: Pass): boolean {
  const { organ, world } = pass
  if (!readPoint(pass, organ.node, point)) return false
  organ.traits |= RESTLESS
  const staysWithComplex = isRewired(pass) && organ.link === COMPONENT && organ.place > 0
  if (!staysWithComplex) vec3.copy(organ.base, point)
  if (world.topology.parent[organ.node] !== NONE) setPlantFrame(pass, organ.inherited)
  return true
}

export function isRewired({ style }: Pass): boolean {
  return style.settings.explicitCoordinateMode === 'explicit_rewire_previous'
}

/** Returns whether coordinates alone decide the organ's pose, having then set it. */
export function finishByCoordinates(pass: Pass, { sources, lengthAxis }: Binding, hasStart: boolean): boolean {
  const { organ } = pass
  if (hasStart && isRewired(pass)) {
    setPlantFrame(pass, organ.frame)
    organ.length = 0
    return true
  }
  const { row } = organ
  vec3.set(point, readNumber(sources.endX, row), readNumber(sources.endY, row), readNumber(sources.endZ, row))
  if (!Number.isNaN(point[0] + point[1] + point[2])) {
    organ.traits |= RESTLESS
    return reach(pass, lengthAxis, toWorld(point, pass.space, pass.scale))
  }
  if (!hasStart || pass.style.settings.explicitCoordinateMode !== 'explicit_start_end_required') return false
  organ.length = 0
  organ.traits |= HIDDEN
  return true
}

/** Stretches the organ from its base to a point of the world, unless it is already there. */
export function reach(pass: Pass, lengthAxis: number, end: Float64Array): boolean {
  const length = headFor(pass, end)
  if (length <= TINY) return false
  pass.organ.length = length
  aim(pass.organ.frame, lengthAxis, heading)
  return true
}

/** Sets `heading` from the organ's base to a point, and returns the distance in the plant's unit. */
function headFor({ organ, scale }: Pass, end: Float64Array): number {
  const distance = vec3.distance(end, organ.base)
  vec3.scale(heading, vec3.subtract(heading, end, organ.base), 1 / distance)
  return distance / scale
}

/** Stretches the organ to the last of its successors and branches that has a start point elsewhere. */
export function redirect(pass: Pass, { lengthAxis }: Binding): void {
  const { organ, world } = pass
  const { lastChild, previousSibling } = world.topology
  for (let child = lastChild[organ.node]; child !== NONE; child = previousSibling[child]) {
    if (world.nodes.link[child] === COMPONENT || world.nodes.plant[child] !== pass.plant) continue
    const length = readPoint(pass, child, point) ? headFor(pass, point) : 0
    if (length <= TINY) continue
    organ.length = length
    vec3.cross(side, pass.up, heading)
    if (vec3.length(side) <= 1e-6) vec3.cross(side, readAxis(side, pass.space, 1), heading)
    vec3.normalize(side, side)
    setFrame(organ.frame, lengthAxis, heading, side)
    return
  }
}
