import { childrenOf, getNumber, linkOf, type NodeEntity, symbolOf, type Vector3, type World } from '../../../index.ts'

export const DEGREE = Math.PI / 180

/** The plant's foot, an internode or a bud, while the tree plans its year. */
export interface Part {
  readonly node: NodeEntity
  readonly bearer: Part | undefined
  readonly isBud: boolean
  /** Whether it continues its bearer's axis. */
  readonly isApical: boolean
  /** Branchings between it and the ground. */
  readonly order: number
  /** m. */
  readonly length: number
  /** m of wood from the ground to its far end. */
  readonly path: number
  /** A unit vector in the plant's frame, and the far end in m. */
  heading: Vector3
  tip: Vector3
  children: Part[]
  /** The claim on carbon of all the buds that it bears, and the internodes' worth that they are granted. */
  claim: number
  vigour: number
}

/** `from` plus some of `step`. */
export function moved(from: Vector3, step: Vector3, share: number): Vector3 {
  return [from[0] + share * step[0], from[1] + share * step[1], from[2] + share * step[2]]
}

export function unit([x, y, z]: Vector3): Vector3 {
  const length = Math.sqrt(x * x + y * y + z * z) || 1
  return [x / length, y / length, z / length]
}

/** A heading as the attributes that reconstruction reads. */
export function compass([x, y, z]: Vector3): { Azimuth: number; Elevation: number } {
  return { Azimuth: Math.atan2(y, x) / DEGREE, Elevation: Math.atan2(z, Math.sqrt(x * x + y * y)) / DEGREE }
}

/** Reads a node as a part, and joins it to its bearer. */
export function addPart(world: World, node: NodeEntity, bearer?: Part): Part {
  const azimuth = (getNumber(world, node, 'Azimuth') ?? 0) * DEGREE
  const elevation = (getNumber(world, node, 'Elevation') ?? 90) * DEGREE
  const level = Math.cos(elevation)
  const heading: Vector3 = [level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)]
  const length = getNumber(world, node, 'final_length') ?? 0
  const isApical = linkOf(world, node) !== '+'
  const order = (bearer?.order ?? 0) + Number(!isApical)
  const tip = moved(bearer?.tip ?? [0, 0, 0], heading, length)
  const isBud = symbolOf(world, node) === 'Bud'
  const path = (bearer?.path ?? 0) + length
  const part = { node, bearer, isBud, isApical, order, length, path, heading, tip, children: [], claim: 0, vigour: 0 }
  bearer?.children.push(part)
  return part
}

/** Takes a part from its bearer, and its node from the world. The foot stays. */
export function dropPart(part: Part, removeOrgan: (node: NodeEntity) => void): void {
  if (!part.bearer) return
  removeOrgan(part.node)
  part.bearer.children = part.bearer.children.filter((child) => child !== part)
}

/** A plant's wood and buds. Returns its foot. */
export function surveyCrown(world: World, plant: NodeEntity): Part {
  const parts = [addPart(world, plant)]
  for (const part of parts) {
    if (part.isBud) continue
    for (const child of childrenOf(world, part.node)) {
      if (['Internode', 'Bud'].includes(symbolOf(world, child))) parts.push(addPart(world, child, part))
    }
  }
  return parts[0]
}

/** A part and all that it bears, bearers first. */
export function partsOf(foot: Part): Part[] {
  const parts = [foot]
  for (const part of parts) parts.push(...part.children)
  return parts
}
