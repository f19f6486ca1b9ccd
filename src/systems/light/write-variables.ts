import { markNode } from '../../components/changes.ts'
import { STRETCH } from '../../components/kernel.ts'
import { type Column, ensureColumn, NUMBER } from '../../components/status.ts'
import { stateOf, type World } from '../../components/world.ts'
import type { Constants } from '../../weather/constants.ts'
import type { Sky } from '../../weather/sky.ts'
import { split } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import { type Receivers, receiversOf } from './receivers.ts'
import type { Settings } from './settings.ts'
import { type Term, VARIABLES } from './variables.ts'

/** Without scattering, the reading of each band is that of the first order. */
const sourceOf = ({ scattering }: Settings, name: Term[0]): Term[0] =>
  (name === 'PAR' || name === 'NIR') && !scattering ? 'first' : name

export function readingOf(receivers: Receivers, settings: Settings, name: Term[0]): Float64Array {
  return receivers[sourceOf(settings, name)]
}

/** One variable of the receivers `start` up to `end`, which are of one table. */
interface Entry {
  readonly table: number
  readonly name: string
  readonly start: number
  readonly end: number
  readonly terms: readonly Term[]
  readonly isPerOrgan: boolean
}

/** Writes the variables of a range of receivers. */
export function createWriting(world: World): Work<Entry[]> & { entries: Entry[] } {
  const receivers = receiversOf(world)
  const columnOf = ({ table, name }: Entry): Column => world.status.tables[table].columns.get(name) as Column
  return {
    name: 'light variables',
    entries: [],
    announce() {
      return this.entries
    },
    receive(entries) {
      this.entries = entries
    },
    parts() {
      return [receivers, ...this.entries.map(columnOf)]
    },
    run(from, to) {
      for (const entry of this.entries) {
        const [start, end] = [Math.max(from, entry.start), Math.min(to, entry.end)]
        for (let term = 0; term < entry.terms.length && start < end; term++) {
          const [reading, factor] = entry.terms[term]
          const column = columnOf(entry)
          for (let first = start; first < end; first += STRETCH) {
            const last = Math.min(first + STRETCH, end)
            const isUnbroken = receivers.rows[last - 1] - receivers.rows[first] === last - 1 - first
            const write = term > 0 ? addToCells : isUnbroken && !entry.isPerOrgan ? setRun : setCells
            write(column, receivers, first, last, receivers[reading], factor, entry.isPerOrgan)
          }
        }
      }
    },
  }
}

/** Copies the receivers' readings into status, under the names that the settings list. */
export function writeVariables(
  world: World,
  receivers: Receivers,
  settings: Settings,
  sky: Sky,
  constants: Constants,
): void {
  const writing = stateOf(world, createWriting)
  writing.entries = []
  for (const { table, optics, start, end } of receivers.groups) {
    for (const name of settings.variables) {
      const { terms: termsOf, isPerOrgan = false } = VARIABLES[name]
      const column = ensureColumn(world.memory, world.status, table, name)
      column.real = true
      const terms = termsOf(sky, optics, constants).map(
        ([reading, factor]): Term => [sourceOf(settings, reading), factor],
      )
      writing.entries.push({ table: table.number, name, start, end, terms, isPerOrgan })
      for (let at = start; at < end && column.watch !== 0; at++) markNode(world, receivers.nodes[at], column.watch)
    }
  }
  split(world, writing, receivers.count)
}

function setCells(
  { values, kinds }: Column,
  { rows, area }: Receivers,
  start: number,
  end: number,
  reading: Float64Array,
  factor: number,
  isPerOrgan: boolean,
): void {
  const kind = NUMBER | 0
  const scale = +factor
  for (let at = start | 0, last = end | 0; at < last; at = (at + 1) | 0) {
    const row = rows[at]
    values[row] = isPerOrgan === true ? scale * reading[at] * area[at] : scale * reading[at]
    kinds[row] = kind
  }
}

/** `setCells` for rows that follow one another. */
function setRun(
  { values, kinds }: Column,
  { rows }: Receivers,
  start: number,
  end: number,
  reading: Float64Array,
  factor: number,
): void {
  const scale = +factor
  let at = start | 0
  let row = rows[at]
  kinds.fill(NUMBER, row, row + end - start)
  // Four at a time, since the compiler checks each array again in every turn of a loop.
  for (const last = (end - 3) | 0; at < last; at = (at + 4) | 0, row = (row + 4) | 0) {
    values[row] = scale * reading[at]
    values[(row + 1) | 0] = scale * reading[(at + 1) | 0]
    values[(row + 2) | 0] = scale * reading[(at + 2) | 0]
    values[(row + 3) | 0] = scale * reading[(at + 3) | 0]
  }
  for (; at < end; at++, row++) values[row] = scale * reading[at]
}

function addToCells(
  { values }: Column,
  { rows }: Receivers,
  start: number,
  end: number,
  reading: Float64Array,
  factor: number,
): void {
  for (let at = start; at < end; at++) values[rows[at]] += factor * reading[at]
}
