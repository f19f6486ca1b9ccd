import { statSync } from 'node:fs'
import { extname, resolve } from 'node:path'
import { PhytomerError } from '../error.ts'
import { builtInSpecies } from '../library/index.ts'
import { type Scenario, toScenario } from '../systems/stand/scenario.ts'
import type { SpeciesDefinition } from '../systems/stand/species.ts'
import { blameModule } from './blame-module.ts'
import { unlessStranded } from './unless-stranded.ts'
import { fileError } from './write-whole.ts'

export const BUILT_IN_SPECIES: ReadonlySet<string> = new Set(Object.keys(builtInSpecies))
const MODULE_EXTENSIONS = new Set(['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'])
const NICKNAMES = new Map([['palm', 'oil-palm']])

/** The built-in species that a source names, in any letter case and with or without `-` or `_` between its words. */
export function speciesNamed(source: string): string | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '')
  return NICKNAMES.get(plain(source)) ?? [...BUILT_IN_SPECIES].find((name) => plain(name) === plain(source))
}

export function isScenarioSource(source: string): boolean {
  return speciesNamed(source) !== undefined || MODULE_EXTENSIONS.has(extname(source).toLowerCase())
}

/** A built-in species by name, or the scenario or species that a TypeScript or JavaScript module exports by default. */
export async function loadScenario(source: string): Promise<Scenario> {
  const name = speciesNamed(source)
  if (name) return toScenario(builtInSpecies[name])
  if (!isScenarioSource(source)) {
    const species = [...BUILT_IN_SPECIES].join(', ')
    throw new PhytomerError(
      'unknown-source',
      `${source}: not a built-in species (${species}) or a scenario module (.ts, .js).`,
    )
  }
  const exported = await importDefault(source)
  if (!isRunnable(exported)) {
    throw new PhytomerError(
      'bad-scenario',
      `${source}: its default export is not a scenario. End it with: export default defineScenario({ … })`,
    )
  }
  const scenario = toScenario(exported)
  return scenario.declaration.name ? scenario : { ...scenario, name: source }
}

function isRunnable(exported: unknown): exported is Scenario | SpeciesDefinition {
  if (typeof exported === 'function') return 'cultivation' in exported
  return typeof (exported as Partial<Scenario> | undefined)?.declaration?.setup === 'function'
}

async function importDefault(path: string): Promise<unknown> {
  try {
    statSync(path)
  } catch (error) {
    throw fileError(path, 'read', error)
  }
  const { createJiti } = await import('jiti')
  // The module gets this very copy of the package, wherever the module lies and whatever is installed beside it.
  const virtualModules = {
    phytomer: await import('../index.ts'),
    'phytomer/io': await import('../io/index.ts'),
    'phytomer/library': await import('../library/index.ts'),
    'phytomer/node': await import(new URL(`index${extname(import.meta.url)}`, import.meta.url).href),
  }
  const jiti = createJiti(import.meta.url, { virtualModules, moduleCache: false, fsCache: false })
  try {
    return await unlessStranded(jiti.import(resolve(path), { default: true }))
  } catch (error) {
    throw blameModule(path, error)
  }
}
