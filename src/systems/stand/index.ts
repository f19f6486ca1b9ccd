export { type GrowthOptions, startGrowth } from './growth.ts'
export { defineScenario, type Run, type Scenario, type ScenarioOptions, startScenario } from './scenario.ts'
export { type PlantRow, type SowOptions, sow } from './sow.ts'
export { type Cultivation, defineSpecies, type Species, type SpeciesDefinition } from './species.ts'
