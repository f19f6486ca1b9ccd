import { NONE, type NodeEntity } from '../../../components/nodes.ts'
import { type Cell, cellsOf, type Member, type Route, type Unit } from '../plan/blueprint.ts'
import { tableNamed } from '../scene/census.ts'
import type { Relations } from '../scene/relations.ts'
import { type Path, pavePath } from '../variables/paths.ts'
import type { Store } from '../variables/store.ts'

/** The nodes on which a unit's pass wrote a cell. Through a binding or a call, they need not be all that have it. */
export class Reach {
  /** By entity: 1 if the last pass wrote it. */
  marks = new Uint8Array(0)
  private readonly relations: Relations
  private readonly unit: Unit
  private readonly ways: { member: Member; path: Path }[]

  constructor(relations: Relations, store: Store, unit: Unit, cell: Cell) {
    this.relations = relations
    this.unit = unit
    this.ways = waysTo(cell, unit).map(([member, route]) => ({
      member,
      path: pavePath(relations, route, (end) => store.columnOf(end)),
    }))
  }

  /** `called` are the nodes on which the unit called a model of another symbol. */
  update(called: readonly NodeEntity[]): void {
    const { census } = this.relations
    if (this.marks.length < census.entryOf.length) this.marks = new Uint8Array(census.entryOf.length)
    else this.marks.fill(0)
    for (const { member, path } of this.ways) {
      const { nodes, length } = tableNamed(census, member.entry.symbol)
      for (const node of member.entry === this.unit.head.entry ? nodes.subarray(0, length) : called) {
        if (census.entryOf[node] === member.entry.number) this.mark(path, node)
      }
    }
  }

  private mark({ link, selection, next }: Path, node: NodeEntity): void {
    const { entryOf } = this.relations.census
    if (link) {
      const source = link.sourceOf(node, false)
      if (source !== NONE) this.mark(next[entryOf[source]], source)
    } else if (selection) {
      for (const target of selection.viewFor(next).nodesFor(node).view()) this.mark(next[entryOf[target]], target)
    } else this.marks[node] = 1
  }
}

function waysTo(cell: Cell, { members }: Unit): [Member, Route][] {
  const all = members.flatMap((member) => [...member.writes.values()].map((route): [Member, Route] => [member, route]))
  return all.filter(([, route]) => cellsOf(route).includes(cell))
}

/** Whether a pass of the unit is sure to write the cell on every node. */
export function writesEverywhere(unit: Unit, cell: Cell): boolean {
  return waysTo(cell, unit).some(([{ entry }, { kind }]) => entry === unit.head.entry && kind === 'cell')
}
