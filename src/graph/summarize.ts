import type { NodeEntity } from '../components/nodes.ts'
import { type AttributeValue, readCell } from '../components/status.ts'
import { tableOf, treeOf, type World } from '../components/world.ts'
import { indexOfIds } from './ids.ts'
import { listSubtree } from './traverse.ts'

type FeatureType = 'INT' | 'REAL' | 'BOOLEAN' | 'DD/MM/YY' | 'STRING'

/** What a subtree holds. Lists are in order of first appearance. */
export interface Summary {
  size: number
  ids: number[]
  /** The largest id in the whole tree. */
  largestId: number
  scales: number[]
  symbols: string[]
  attributes: string[]
  /** Each pair of symbol and scale, as the CLASSES section of an MTG file would list it. */
  classes: { symbol: string; scale: number; decomposition: string; indexation: string; definition: string }[]
  /** Each attribute that holds something other than lists, with its type in the words of an MTG file. */
  features: { name: string; type: FeatureType }[]
}

/** The ids, scales, symbols and attributes of a subtree. */
export function summarize(world: World, start: NodeEntity): Summary {
  const nodes = listSubtree(world, start)
  const classes = listClasses(world, nodes)
  const types = attributeTypes(world, nodes)
  const tree = treeOf(world, start)
  const ids = nodes.map((node) => world.nodes.id[node])
  const isCeilingExact = !tree.ceilingIsStale && tree.idCeiling > 0
  return {
    size: nodes.length,
    ids,
    largestId: isCeilingExact ? tree.idCeiling : [...indexOfIds(world, tree).keys()].reduce((a, b) => Math.max(a, b)),
    scales: [...new Set(classes.map(({ scale }) => scale))],
    symbols: [...new Set(classes.map(({ symbol }) => symbol))],
    attributes: [...types.keys()],
    classes,
    features: [...types].flatMap(([name, type]) => (type ? [{ name, type }] : [])),
  }
}

function listClasses(world: World, nodes: readonly NodeEntity[]): Summary['classes'] {
  const classes = new Map<number, Summary['classes'][number]>()
  for (const node of nodes) {
    const scale = world.nodes.scale[node]
    const { symbol, number } = tableOf(world, node)
    const key = scale * world.status.tables.length + number
    if (classes.has(key)) continue
    classes.set(key, { symbol, scale, decomposition: 'FREE', indexation: 'FREE', definition: 'IMPLICIT' })
  }
  return [...classes.values()]
}

function attributeTypes(world: World, nodes: readonly NodeEntity[]): Map<string, FeatureType | undefined> {
  const types = new Map<string, FeatureType | undefined>()
  for (const node of nodes) {
    for (const column of tableOf(world, node).columns.values()) {
      const value = readCell(column, world.nodes.row[node])
      if (value !== undefined) types.set(column.name, mix(types.get(column.name), typeOf(value, column.real)))
    }
  }
  return types
}

function typeOf(value: AttributeValue, isReal: boolean): FeatureType | undefined {
  if (typeof value === 'number') return !isReal && Number.isSafeInteger(value) ? 'INT' : 'REAL'
  if (typeof value === 'boolean') return 'BOOLEAN'
  if (value instanceof Date) return 'DD/MM/YY'
  return Array.isArray(value) || ArrayBuffer.isView(value) ? undefined : 'STRING'
}

function mix(first: FeatureType | undefined, second: FeatureType | undefined): FeatureType | undefined {
  if (!first || !second || first === second) return first ?? second
  return [first, second].every((type) => type === 'INT' || type === 'REAL') ? 'REAL' : 'STRING'
}
