import { COMPONENT, NO_INDEX, NONE, type NodeEntity } from '../components/nodes.ts'
import { type AttributeValue, type Column, ensureColumn, ensureTable, writeCell } from '../components/status.ts'
import { tableOf, treeOf, type World } from '../components/world.ts'
import { announceNode, createNode } from '../graph/create-node.ts'
import { multiplyMatrices } from '../math/matrix.ts'
import { createCopy } from '../systems/copies/scatter.ts'
import { fixOrgan } from '../systems/shapes/organs.ts'
import { type Contents, type Draft, ORGAN_SIZE, type PlacedDraft, TOP } from './draft.ts'
import { checkCellCount, checkNodeCount } from './limits.ts'

/** Makes a file's contents a new tree of the world and returns its root. All that can fail comes before the first node. */
export function commit(world: World, { draft, objects = [] }: Contents, file: string): NodeEntity {
  checkRoom(file, [draft, ...objects.flatMap((object) => (object.isCopy ? [] : object.draft))])
  const hasImplicitRoot = draft.parent.includes(TOP, 1)
  const scene = hasImplicitRoot ? ensureTable(world.memory, world.status, 'Scene') : undefined
  const top = scene ? createNode(world, NONE, scene, COMPONENT, 0, NO_INDEX, 0, false) : NONE
  const made = [commitDraft(world, draft, top)]
  const root = top === NONE ? made[0][0] : top
  const originals = new Map<Draft, NodeEntity>()
  for (const object of objects) {
    const original = object.isCopy ? originals.get(object.draft) : undefined
    const entities = original
      ? commitCopy(world, root, original, object)
      : commitDraft(world, object.draft, root, object)
    if (!original) originals.set(object.draft, entities[0])
    made.push(entities)
  }
  treeOf(world, root).header = draft.header
  if (top !== NONE) announceNode(world, top)
  for (const entities of made) for (const node of entities) announceNode(world, node)
  return root
}

function checkRoom(file: string, drafts: readonly Draft[]): void {
  checkNodeCount(
    file,
    drafts.reduce((sum, draft) => sum + draft.parent.length, 0),
  )
  const uses = new Map<Draft, number>()
  for (const draft of drafts) uses.set(draft, (uses.get(draft) ?? 0) + 1)
  const rows = new Map<string, number>()
  const names = new Map<string, Set<string>>()
  for (const [draft, count] of uses) {
    for (const symbol of draft.symbol) rows.set(symbol, (rows.get(symbol) ?? 0) + count)
    for (const [name, { nodes }] of draft.columns) {
      const symbols = new Set<string>()
      for (let at = 0, last = ''; at < nodes.length; at++) {
        if (draft.symbol[nodes[at]] === last) continue
        last = draft.symbol[nodes[at]]
        symbols.add(last)
      }
      for (const symbol of symbols) names.set(symbol, (names.get(symbol) ?? new Set<string>()).add(name))
    }
  }
  checkCellCount(
    file,
    [...names].reduce((sum, [symbol, { size }]) => sum + size * (rows.get(symbol) ?? 0), 0),
  )
}

function commitDraft(world: World, draft: Draft, top: NodeEntity, object?: PlacedDraft): Int32Array {
  const entities = commitNodes(world, draft, top, object)
  commitColumns(world, draft, entities, object !== undefined)
  commitOrgans(world, draft, entities, object?.placement)
  for (const [node, notes] of draft.notes) world.notes.set(entities[node], notes)
  if (object) commitRow(world, entities[0], object)
  return entities
}

function commitCopy(world: World, scene: NodeEntity, original: NodeEntity, object: PlacedDraft): Int32Array {
  const copy = createCopy(world, scene, original, treeOf(world, scene).idCeiling + 1, object.placement)
  commitRow(world, copy, object)
  return Int32Array.of(copy)
}

function commitRow(world: World, root: NodeEntity, { attributes }: PlacedDraft): void {
  for (const [name, value] of attributes) {
    writeCell(ensureColumn(world.memory, world.status, tableOf(world, root), name), world.nodes.row[root], value)
  }
}

function commitNodes(world: World, draft: Draft, top: NodeEntity, object?: PlacedDraft): Int32Array {
  const entities = new Int32Array(draft.parent.length)
  const firstId = object && treeOf(world, top).idCeiling + 1
  for (let at = 0; at < entities.length; at++) {
    const parent = draft.parent[at] === TOP ? top : entities[draft.parent[at]]
    const table = ensureTable(world.memory, world.status, draft.symbol[at])
    const id = firstId === undefined ? draft.id[at] : firstId + at
    const isPlaced = object !== undefined && at === 0
    const node = createNode(world, parent, table, draft.link[at], draft.scale[at], draft.index[at], id, isPlaced)
    const plant = world.nodes.plant[node]
    if (object && world.plants.root[plant] === node) world.plants.placement.set(object.placement, 12 * plant)
    entities[at] = node
  }
  return entities
}

function commitColumns(world: World, draft: Draft, entities: Int32Array, isShared: boolean): void {
  const { symbol, row } = world.nodes
  for (const [name, { nodes, values, real }] of draft.columns) {
    const columns: (Column | undefined)[] = []
    for (let at = 0; at < nodes.length; at++) {
      const node = entities[nodes[at]]
      let column = columns[symbol[node]]
      if (!column) {
        column = ensureColumn(world.memory, world.status, tableOf(world, node), name)
        column.real ||= real
        columns[symbol[node]] = column
      }
      const value: AttributeValue = values[at]
      writeCell(column, row[node], isShared && Array.isArray(value) ? [...value] : value)
    }
  }
}

function commitOrgans(world: World, { organs }: Draft, entities: Int32Array, placement?: Float64Array): void {
  const matrix = new Float64Array(12)
  const { nodes, meshes, numbers } = organs
  for (let organ = 0, from = 0; organ < nodes.length; organ++, from += ORGAN_SIZE) {
    for (let at = 0; at < 12; at++) matrix[at] = numbers[from + at]
    const frame = placement ? multiplyMatrices(placement, matrix) : matrix
    fixOrgan(world, entities[nodes[organ]], meshes[organ], frame, numbers[from + 12], numbers[from + 13])
  }
}
