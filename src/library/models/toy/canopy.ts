import { defineModel } from '../../../index.ts'
import { INDEPENDENT } from '../declarations.ts'

const AREA = { unit: 'm²' }
const AREAS = { unit: 'm²', default: [-Infinity] }
const LAI = { unit: 'm² m⁻²' }
const PHOTONS = { unit: 'µmol m⁻² s⁻¹' }

const logistic = (x: number, centre: number, width: number): number => 1 / (1 + Math.exp((centre - x) / width))

/** Leaf area index that rises and falls with thermal time. Each turn has a middle and a width, in °C d. */
export const lai = defineModel({
  process: 'LAI_Dynamic',
  name: 'toy.lai',
  parameters: { max_lai: 8, dd_incslope: 800, inc_slope: 110, dd_decslope: 1500, dec_slope: 20 },
  inputs: { TT_cu: { unit: '°C d' } },
  outputs: { LAI },
  ...INDEPENDENT,
  run(canopy, p) {
    const grown = logistic(canopy.TT_cu, p.dd_incslope, p.inc_slope)
    const dead = logistic(canopy.TT_cu, p.dd_decslope, p.dec_slope)
    canopy.LAI = Math.max(0, p.max_lai * (grown - dead))
  },
})

/** Leaf area index of a scene of `scene_area` m², from the leaf areas of its plants. */
export const laiFromLeafArea = defineModel({
  process: 'LAI_Dynamic',
  name: 'toy.laiFromLeafArea',
  parameters: { scene_area: Number },
  inputs: { plant_surfaces: AREAS },
  outputs: { total_surface: AREA, LAI },
  ...INDEPENDENT,
  run(scene, { scene_area }) {
    scene.total_surface = scene.plant_surfaces.sum()
    scene.LAI = scene.total_surface / scene_area
  },
})

/** A leaf's area from its carbon, with a specific leaf area `SLA` in m² gC⁻¹. */
export const leafSurface = defineModel({
  process: 'leaf_surface',
  name: 'toy.leafSurface',
  parameters: { SLA: Number },
  inputs: { carbon_biomass: { unit: 'gC' } },
  outputs: { surface: AREA },
  ...INDEPENDENT,
  run(leaf, { SLA }) {
    leaf.surface = SLA * leaf.carbon_biomass
  },
})

/** A plant's leaf area, as the sum over its leaves. */
export const plantLeafSurface = defineModel({
  process: 'leaf_surface',
  name: 'toy.plantLeafSurface',
  inputs: { leaf_surfaces: AREAS },
  outputs: { surface: AREA },
  ...INDEPENDENT,
  run(plant) {
    plant.surface = plant.leaf_surfaces.sum()
  },
})

/** Shares the light of a larger scale by leaf area. It takes a flux per m² for a total, which holds for 1 m² of ground. */
export const lightPartitioning = defineModel({
  process: 'light_partitioning',
  name: 'toy.lightPartitioning',
  inputs: { aPPFD_larger_scale: PHOTONS, total_surface: AREA, surface: AREA },
  outputs: { aPPFD: PHOTONS },
  ...INDEPENDENT,
  run(part) {
    part.aPPFD = (part.aPPFD_larger_scale * part.surface) / part.total_surface
  },
})
