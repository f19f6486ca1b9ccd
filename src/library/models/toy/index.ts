export { lai, laiFromLeafArea, leafSurface, lightPartitioning, plantLeafSurface } from './canopy.ts'
export {
  assimilation,
  assimilationGrowth,
  carbonAllocation,
  carbonBiomass,
  carbonDemand,
  maintenanceRespiration,
  plantRespiration,
  rueGrowth,
  soilWater,
} from './carbon.ts'
export { degreeDays, exampleGraph, internodeEmergence } from './development.ts'
export { process1, process2, process3, process4, process5, process6, process7 } from './numbered.ts'
