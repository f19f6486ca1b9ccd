import {
  type AttributeValue,
  childrenOf,
  getAttributes,
  idOf,
  indexOf,
  linkOf,
  type NodeEntity,
  parentOf,
  scaleOf,
  symbolOf,
  type World,
} from 'phytomer'
import type { Details, Relative } from '../protocol.ts'
import { unitOf } from './variables.ts'

/** Of a long line of ancestors, this many at each end are listed. */
const ANCESTORS_AT_AN_END = 2
const MOST_CHILDREN = 12
const LONGEST_TEXT = 120

/** A node's attributes and its place in the tree. */
export function describeNode(world: World, node: NodeEntity): Details {
  const relative = (other: NodeEntity): Relative => ({
    node: other,
    id: idOf(world, other),
    label: `${symbolOf(world, other)} ${indexOf(world, other) ?? ''}`.trim(),
    link: linkOf(world, other),
  })
  const line: (NodeEntity | null)[] = []
  for (let above = parentOf(world, node); above !== undefined; above = parentOf(world, above)) line.push(above)
  const excess = line.length - 2 * ANCESTORS_AT_AN_END
  if (excess > 1) line.splice(ANCESTORS_AT_AN_END, excess, null)
  const children = childrenOf(world, node)
  return {
    ...relative(node),
    scale: scaleOf(world, node),
    ancestors: line.reverse().map((above) => (above === null ? null : relative(above))),
    children: children.slice(0, MOST_CHILDREN).map(relative),
    childCount: children.length,
    attributes: Object.entries(getAttributes(world, node))
      .map(([name, value]) => ({
        name,
        value: plainValue(name, value),
        unit: unitOf(world, symbolOf(world, node), name),
      }))
      .sort((one, other) => one.name.localeCompare(other.name)),
  }
}

function plainValue(name: string, value: AttributeValue): number | string {
  if (name === 'OrganColor' && Number.isInteger(value) && Number(value) >= 0)
    return `#${Number(value).toString(16).padStart(6, '0')}`
  if (typeof value === 'number') return value
  const text = textOf(value)
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
}

function textOf(value: AttributeValue): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return String(value.toJSON()).replace('T00:00:00.000Z', '')
  try {
    return JSON.stringify(ArrayBuffer.isView(value) ? [...(value as Float64Array).subarray(0, LONGEST_TEXT)] : value)
  } catch {
    return 'a record that cannot be shown'
  }
}
