import { markNode } from '../../components/changes.ts'
import { type Column, ensureColumn, NUMBER } from '../../components/status.ts'
import type { World } from '../../components/world.ts'
import type { Constants } from '../../weather/constants.ts'
import type { Sky } from '../../weather/sky.ts'
import type { Group, Receivers } from './receivers.ts'
import type { Settings } from './settings.ts'
import { type Term, VARIABLES } from './variables.ts'

/** Without scattering, the reading of each band is that of the first order. */
export function readingOf(receivers: Receivers, settings: Settings, name: Term[0]): Float64Array {
  return receivers[(name === 'PAR' || name === 'NIR') && !settings.scattering ? 'first' : name]
}

/** Copies the receivers' readings into status, under the names that the settings list. */
export function writeVariables(
  world: World,
  receivers: Receivers,
  settings: Settings,
  sky: Sky,
  constants: Constants,
): void {
  for (const group of receivers.groups) {
    for (const name of settings.variables) {
      const { terms, isPerOrgan = false } = VARIABLES[name]
      const column = ensureColumn(world.memory, world.status, group.table, name)
      column.real = true
      terms(sky, group.optics, constants).forEach(([reading, factor], term) => {
        const write = term === 0 ? setCells : addToCells
        write(column, receivers, group, readingOf(receivers, settings, reading), factor, isPerOrgan)
      })
      if (column.watch === 0) continue
      for (let at = group.start; at < group.end; at++) markNode(world, receivers.nodes[at], column.watch)
    }
  }
}

function setCells(
  { values, kinds }: Column,
  { rows, area }: Receivers,
  { start, end }: Group,
  reading: Float64Array,
  factor: number,
  isPerOrgan: boolean,
): void {
  for (let at = start; at < end; at++) {
    const row = rows[at]
    values[row] = isPerOrgan ? factor * reading[at] * area[at] : factor * reading[at]
    kinds[row] = NUMBER
  }
}

function addToCells(
  { values }: Column,
  { rows }: Receivers,
  group: Group,
  reading: Float64Array,
  factor: number,
): void {
  for (let at = group.start; at < group.end; at++) values[rows[at]] += factor * reading[at]
}
