export type { MaterialMaker } from './organ-materials.ts'
export { createPlants, type Plants, type PlantsOptions } from './plants.ts'
export type { OrganHit } from './raycast-organs.ts'
