import type { Link, NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import { checkNode, type World } from '../../components/world.ts'
import type { PrototypeParameters, PrototypeSource } from '../../geometry/prototype.ts'
import { addNode, type NodeTemplate } from '../../graph/add-node.ts'
import { getNumber, setAttribute } from '../../graph/attributes.ts'
import { childrenOf, linkOf, symbolOf } from '../../graph/fields.ts'
import { removeSubtree } from '../../graph/remove-node.ts'
import { checkNumbers } from '../../math/arguments.ts'
import { checkOptions, choose } from '../../options.ts'
import { QUANTITIES } from '../reconstruction/quantities.ts'

/** A new organ. Each size and angle is stored in the attribute that reconstruction reads; angles are in degrees. */
export interface OrganOptions extends Omit<NodeTemplate, 'symbol' | 'link'> {
  /** Default: `+` for a leaf; `<` for an internode, but `/` for a plant's first if it has a length. */
  link?: Link
  length?: number
  width?: number
  /** Default: the width. */
  thickness?: number
  /** The turn about the bearer. */
  phyllotaxy?: number
  xInsertionAngle?: number
  /** The angle from the bearer. */
  yInsertionAngle?: number
  zInsertionAngle?: number
  /** From the bearer's base. */
  offset?: number
  /** From the bearer's centre line. */
  borderOffset?: number
  insertionMode?: string
  xEuler?: number
  yEuler?: number
  zEuler?: number
  /** A prototype, or its key in the library. */
  prototype?: string | PrototypeSource
  prototypeOverrides?: PrototypeParameters
}

const NUMBER_ATTRIBUTES = {
  length: 'Length',
  width: 'Width',
  thickness: 'Thickness',
  phyllotaxy: 'Phyllotaxy',
  xInsertionAngle: 'XInsertionAngle',
  yInsertionAngle: 'YInsertionAngle',
  zInsertionAngle: 'ZInsertionAngle',
  offset: 'Offset',
  borderOffset: 'BorderInsertionOffset',
  xEuler: 'XEuler',
  yEuler: 'YEuler',
  zEuler: 'ZEuler',
}

const ATTRIBUTES = {
  ...NUMBER_ATTRIBUTES,
  insertionMode: 'InsertionMode',
  prototype: 'GeometryPrototype',
  prototypeOverrides: 'GeometryPrototypeOverrides',
}

const ORGAN_OPTIONS = [...Object.keys(ATTRIBUTES), 'link', 'index', 'scale', 'id', 'attributes']

function addOrgan(
  world: World,
  parent: NodeEntity,
  symbol: string,
  usualLink: Link,
  options: OrganOptions,
): NodeEntity {
  const caller = `add${symbol}`
  checkNode(world, parent)
  checkOptions(caller, options, ORGAN_OPTIONS)
  const stored: Record<string, AttributeValue | undefined> = {}
  for (const name of Object.keys(options) as (keyof typeof ATTRIBUTES)[]) {
    const value = options[name]
    if (value === undefined || !(name in ATTRIBUTES)) continue
    if (name in NUMBER_ATTRIBUTES && !Number.isFinite(value)) checkNumbers(caller, { [name]: value })
    stored[ATTRIBUTES[name]] = value
  }
  stored.Thickness ??= options.width
  const { link = usualLink, index = 0, scale, id } = options
  return addNode(world, parent, { symbol, link, index, scale, id, attributes: { ...stored, ...options.attributes } })
}

/** Adds an `Internode` as the last child of `parent`, at the same scale and with the index 0 unless told otherwise. */
export function addInternode(world: World, parent: NodeEntity, options: OrganOptions = {}): NodeEntity {
  const isSized = (options?.length ?? options?.attributes?.Length) !== undefined
  return addOrgan(world, parent, 'Internode', isSized && isBarePlant(world, parent) ? '/' : '<', options)
}

/** Reconstruction gives such a node the default length, so a successor would float that far above the ground. */
function isBarePlant(world: World, node: NodeEntity): boolean {
  return (
    symbolOf(world, node) !== 'Internode' &&
    world.plants.root[world.nodes.plant[node]] === node &&
    QUANTITIES.length.names.every((name) => getNumber(world, node, name) === undefined) &&
    childrenOf(world, node).every((child) => linkOf(world, child) !== '/')
  )
}

/** Adds a `Leaf` as the last child of `parent`, at the same scale and with the index 0 unless told otherwise. */
export function addLeaf(world: World, parent: NodeEntity, options: OrganOptions = {}): NodeEntity {
  return addOrgan(world, parent, 'Leaf', '+', options)
}

/** An internode and its leaf. `false` leaves one out. */
export interface PhytomerOptions<Internode = OrganOptions | false, Leaf = OrganOptions | false> {
  internode?: Internode
  leaf?: Leaf
  /** For both organs, unless one has its own. */
  index?: number
  /** For both organs, unless one has its own. */
  scale?: number
}

/** Adds an internode to `parent` and a leaf to that internode. With no internode, the leaf goes on `parent`. */
export function addPhytomer(
  world: World,
  parent: NodeEntity,
  options?: PhytomerOptions<OrganOptions, OrganOptions>,
): { internode: NodeEntity; leaf: NodeEntity }
export function addPhytomer(
  world: World,
  parent: NodeEntity,
  options: PhytomerOptions,
): { internode?: NodeEntity; leaf?: NodeEntity }
export function addPhytomer(
  world: World,
  parent: NodeEntity,
  options: PhytomerOptions = {},
): { internode?: NodeEntity; leaf?: NodeEntity } {
  checkNode(world, parent)
  checkOptions('addPhytomer', options, ['internode', 'leaf', 'index', 'scale'])
  const { index, scale } = options
  const internode =
    options.internode === false ? undefined : addInternode(world, parent, { index, scale, ...options.internode })
  try {
    const leaf =
      options.leaf === false ? undefined : addLeaf(world, internode ?? parent, { index, scale, ...options.leaf })
    return { internode, leaf }
  } catch (error) {
    if (internode !== undefined) removeSubtree(world, internode)
    throw error
  }
}

/** Gains in size. They may be negative. */
export interface OrganGrowth {
  length?: number
  width?: number
  /** When the width grows, the thickness becomes equal to it (the default), stays, or gains as much. */
  thickness?: 'followWidth' | 'preserve' | 'matchIncrement'
}

const THICKNESS_RULES: Record<string, (width: number, thickness: number, gain: number) => number | undefined> = {
  followWidth: (width) => width,
  preserve: () => undefined,
  matchIncrement: (_, thickness, gain) => thickness + gain,
}

/** Adds to an organ's `Length` and `Width`. A size that is missing, or not a number, counts as 0. */
export function growOrgan(world: World, node: NodeEntity, growth: OrganGrowth): void {
  checkNode(world, node)
  checkOptions('growOrgan', growth, ['length', 'width', 'thickness'])
  const { length, width } = growth
  checkNumbers('growOrgan', { length: length ?? 0, width: width ?? 0 })
  const rule = choose('thickness', growth.thickness ?? 'followWidth', THICKNESS_RULES)
  const size = (name: string): number => getNumber(world, node, name) || 0
  if (length !== undefined) setAttribute(world, node, 'Length', size('Length') + length)
  if (width === undefined) return
  setAttribute(world, node, 'Width', size('Width') + width)
  const thickness = rule(size('Width'), size('Thickness'), width)
  if (thickness !== undefined) setAttribute(world, node, 'Thickness', thickness)
}
