import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { Column } from '../../../components/status.ts'
import type { Cell, Route } from '../plan/blueprint.ts'
import type { Census } from '../scene/census.ts'
import type { Link } from '../scene/links.ts'
import type { Relations } from '../scene/relations.ts'
import type { Selection } from '../scene/selection.ts'

/** A route made concrete. It ends at a `column`, or goes on by a `link` or a `selection`. */
export interface Path {
  readonly column: Column | undefined
  readonly link: Link | undefined
  readonly selection: Selection | undefined
  /** By the number of the entry that is reached. */
  readonly next: readonly Path[]
}

export function pathTo(column: Column): Path {
  return { column, link: undefined, selection: undefined, next: [] }
}

export function pavePath(relations: Relations, route: Route, columnOf: (cell: Cell) => Column): Path {
  if (route.kind === 'cell') return pathTo(columnOf(route.cell))
  const next: Path[] = []
  for (const [entry, onward] of route.next) next[entry.number] = pavePath(relations, onward, columnOf)
  return route.kind === 'one'
    ? { column: undefined, link: relations.link(route), selection: undefined, next }
    : { column: undefined, link: undefined, selection: relations.selection([...route.next.keys()], route.scope), next }
}

/** The column at which a path ends after one hop, if it is the same for every entry. */
export function onlyColumnAfter({ next }: Path): Column | undefined {
  const columns = new Set(Object.values(next).map((path) => path.column))
  return columns.size === 1 ? [...columns][0] : undefined
}

/** One cell, found by following a path. */
export class Place {
  node: NodeEntity = NONE
  row = 0
  column!: Column

  /** Follows a path that has no selection. False if a source is lacking and not required. */
  find(census: Census, start: Path, from: NodeEntity, isRequired: boolean): boolean {
    let path = start
    let node = from
    while (path.link) {
      node = path.link.sourceOf(node, isRequired)
      if (node === NONE) return false
      path = path.next[census.entryOf[node]]
    }
    this.node = node
    this.row = census.world.nodes.row[node]
    this.column = path.column as Column
    return true
  }
}
