import type { SpeciesDefinition } from '../../index.ts'
import { maize } from './maize/maize.ts'
import { oilPalm } from './oil-palm/oil-palm.ts'
import { tree } from './tree/tree.ts'

export { type CarbonEconomy, type CarbonEconomyOptions, carbonEconomy } from './carbon-economy.ts'
export { maize, oilPalm, tree }

/** The species that `phytomer run`, `view` and `render` know by name. */
export const builtInSpecies: Readonly<Record<string, SpeciesDefinition>> = Object.freeze({
  maize,
  tree,
  'oil-palm': oilPalm,
})
