import { BEND, DRAW, LOOK } from '../../components/changes.ts'
import { assignMesh, NO_MESH, STRAIGHT } from '../../components/geometry.ts'
import type { NodeEntity } from '../../components/nodes.ts'
import { FIXED, posedLength, setScale } from '../../components/poses.ts'
import { watchAttribute } from '../../components/status.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { Prototype } from '../../geometry/prototype.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { choosePrototype, prototypeMesh } from '../shapes/prototypes.ts'
import { applySections } from './apply-sections.ts'
import type { Binding } from './binding.ts'
import { readColor } from './colors.ts'
import { noteMeshGain } from './mesh-gains.ts'
import { bindingOf, type Pass } from './pass.ts'
import { resolveSections } from './stages/sections.ts'
import { AXIS_BITS, COMPLEX, FOLLOWS_SIZE, HIDDEN, UNSCALED } from './state.ts'

/** The length, width and height at which each mesh that follows its organ's size was made. */
const createMadeSizes = (): Map<NodeEntity, number[]> => new Map()

/**
 * Gives a mesh and a colour to each posed node whose look may have changed. While threads are at work it stops, and
 * returns false, at a node for which a mesh would be made, numbered or given up.
 */
export function dressPlant(pass: Pass): boolean {
  const { world, start, size } = pass
  const { order, geometry } = world
  const { changes, row } = world.nodes
  const { traits } = pass.joints
  const { isSplit } = world.memory
  if (isSplit && pass.traits & FOLLOWS_SIZE) return false
  for (let place = 0; place < size; place++) {
    const node = order[start + place]
    if (!(changes[node] & LOOK) && !(traits[node] & FOLLOWS_SIZE && hasNewSize(pass, place, node))) continue
    const binding = bindingOf(pass, node)
    if (isSplit && !isReadyToWear(pass, node, binding)) return false
    if (binding.color) geometry.color[node] = readColor(binding.color, row[node])
    if (world.poses.kind[node] !== FIXED) dress(pass, place, node, binding)
    changes[node] = (changes[node] & ~LOOK) | DRAW
  }
  return true
}

function isHidden({ style, joints }: Pass, node: NodeEntity): boolean {
  return (joints.traits[node] & (style.settings.drawComplexes ? HIDDEN : HIDDEN | COMPLEX)) !== 0
}

/** Whether a node keeps its mesh, or has none and takes one that is in use. */
function isReadyToWear(pass: Pass, node: NodeEntity, { prototype, looksVary }: Binding): boolean {
  const { mesh: meshOf, meshes, meshNumbers } = pass.world.geometry
  if (looksVary) return false
  if (!prototype || isHidden(pass, node)) return meshOf[node] === NO_MESH
  const mesh = prototype.constantMesh
  return mesh !== undefined && (meshOf[node] === NO_MESH ? meshNumbers.has(mesh) : meshes[meshOf[node]] === mesh)
}

export function wear(world: World, node: NodeEntity, mesh: ReferenceMesh | undefined): void {
  const { geometry } = world
  if (!world.memory.isSplit) assignMesh(geometry, node, mesh)
  else if (mesh && geometry.mesh[node] === NO_MESH) {
    geometry.mesh[node] = geometry.meshNumbers.get(mesh) as number
    noteMeshGain(world, geometry.mesh[node])
  }
}

function sizeOf(pass: Pass, place: number, node: NodeEntity): [number, number, number] {
  resolveSections(pass)
  return [posedLength(pass.world.poses, node), pass.scratch.width[place], pass.scratch.height[place]]
}

function hasNewSize(pass: Pass, place: number, node: NodeEntity): boolean {
  const made = stateOf(pass.world, createMadeSizes).get(node)
  return sizeOf(pass, place, node).some((size, at) => size !== made?.[at])
}

function dress(pass: Pass, place: number, node: NodeEntity, binding: Binding): void {
  const { world, joints, scale } = pass
  const { geometry } = world
  const prototype = isHidden(pass, node) ? undefined : prototypeOf(pass, node, binding)
  const mesh = prototype && ((!binding.looksVary && prototype.constantMesh) || makeMesh(pass, place, node, prototype))
  const sizing = (prototype?.isScaled === false ? UNSCALED : 0) | (prototype?.readsSize ? FOLLOWS_SIZE : 0)
  const traits = (joints.traits[node] & ~(UNSCALED | FOLLOWS_SIZE)) | sizing
  if (!binding.arch) geometry.curve[node] = STRAIGHT
  if (traits === joints.traits[node] && geometry.meshes[geometry.mesh[node]] === mesh) return
  wear(world, node, mesh)
  joints.traits[node] = traits
  setScale(world.poses, node, traits & AXIS_BITS, sizing & UNSCALED ? scale : scale * posedLength(world.poses, node))
  applySections(pass, place, place + 1)
  if (binding.arch) world.nodes.changes[node] |= BEND
}

function prototypeOf({ world, style }: Pass, node: NodeEntity, binding: Binding): Prototype | undefined {
  if (!binding.looksVary) return binding.prototype
  const prototype = choosePrototype(world, node, style.settings.meshes, style.settings.selectPrototype)
  for (const name of prototype?.attributes ?? []) watchAttribute(world.memory, world.status, name, LOOK)
  return prototype
}

function makeMesh(pass: Pass, place: number, node: NodeEntity, prototype: Prototype): ReferenceMesh {
  const size = sizeOf(pass, place, node)
  const mesh = prototypeMesh(pass.world, node, prototype, ...size, pass.style.settings.prototypeOverrides)
  if (prototype.readsSize) stateOf(pass.world, createMadeSizes).set(node, size)
  return mesh
}
