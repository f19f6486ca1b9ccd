import type { World } from 'phytomer'
import { NO_MESH } from '../../src/components/geometry.ts'
import { type Column, FLAG, NUMBER, type Table } from '../../src/components/status.ts'
import { stateOf } from '../../src/components/world.ts'
import { runOf } from '../../src/systems/models/run.ts'
import type { Variable } from '../protocol.ts'

/** The light that the viewer computes itself, for a world that has none. */
export const OWN_LIGHT = 'relative_light'

const LIGHT = /^(?:R[ia]_(?:PAR|NIR|SW)(?:_0)?_[fq]|aPPFD|sky_fraction|relative_light)$/

function unitOfLight(name: string): string | undefined {
  if (name === 'aPPFD') return 'µmol m⁻² s⁻¹'
  return name.startsWith('R') && LIGHT.test(name) ? (name.endsWith('q') ? 'J' : 'W m⁻²') : undefined
}

function declaredUnits(world: World): Map<string, string | undefined> {
  const cells = runOf(world)?.prepared.plan.cells.filter(({ variable }) => variable.unit) ?? []
  return new Map(cells.map(({ entry, name, variable }) => [`${entry.symbol}/${name}`, variable.unit]))
}

/** The unit that a model or the light system gives a variable. */
export function unitOf(world: World, symbol: string, name: string): string | undefined {
  return stateOf(world, declaredUnits).get(`${symbol}/${name}`) ?? unitOfLight(name)
}

/** Every attribute that holds a number somewhere, by name, and light even where none has been computed. */
export function listVariables(world: World): Variable[] {
  const found = new Map<string, Variable>()
  for (const table of world.status.tables) {
    const isDrawn = table.nodes.subarray(0, table.length).some((node) => node && world.geometry.mesh[node] !== NO_MESH)
    for (const [name, column] of table.columns) {
      if ((found.has(name) && (!isDrawn || found.get(name)?.kind !== 'complex')) || !holdsNumber(table, column))
        continue
      const kind = isDrawn ? (LIGHT.test(name) ? 'light' : 'organ') : 'complex'
      found.set(name, { name, kind, unit: unitOf(world, table.symbol, name) })
    }
  }
  const isLit = runOf(world) && [...found.values()].some(({ kind }) => kind === 'light')
  if (!isLit && !found.has(OWN_LIGHT)) found.set(OWN_LIGHT, { name: OWN_LIGHT, kind: 'light' })
  return [...found.values()].sort((one, other) => one.name.localeCompare(other.name))
}

function holdsNumber({ nodes, length }: Table, { kinds }: Column): boolean {
  for (let row = 0; row < length; row++) if ((kinds[row] === NUMBER || kinds[row] === FLAG) && nodes[row]) return true
  return false
}
