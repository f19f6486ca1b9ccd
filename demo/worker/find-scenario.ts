import { PhytomerError, type Scenario, type SpeciesDefinition } from 'phytomer'
import { builtInSpecies } from 'phytomer/library'
import { choose } from '../../src/options.ts'
import type { Order } from '../protocol.ts'

export async function findScenario(order: Order): Promise<Scenario | SpeciesDefinition> {
  if (order.source.kind === 'species') return choose('species', order.source.name, builtInSpecies)
  const { evaluateScenario } = await import('../../src/node/viewer/evaluate-scenario.ts')
  const modules = await (await fetchServed(order, 'scenario.json')).json()
  return evaluateScenario(modules, (path) => fetchFile(order, path))
}

export async function fetchFile(order: Order, path: string): Promise<Uint8Array> {
  return new Uint8Array(await (await fetchServed(order, `file?path=${encodeURIComponent(path)}`)).arrayBuffer())
}

async function fetchServed({ base }: Order, address: string): Promise<Response> {
  const response = await fetch(new URL(address, base))
  if (!response.ok) throw new PhytomerError('cannot-read', await response.text())
  return response
}
