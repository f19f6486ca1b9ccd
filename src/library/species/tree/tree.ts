import { bind, defineSpecies, from, over, previous, setAttribute } from '../../../index.ts'
import { CARBON_SHARE, carbonEconomy } from '../carbon-economy.ts'
import { checkParameters } from '../check-parameters.ts'
import { development } from './development.ts'
import { TREE_MESHES } from './meshes.ts'
import { TREE_PARAMETERS, TREE_RANGES } from './parameters.ts'
import { budExposure, leafFall, phenology, sprayForm } from './seasons.ts'
import { treeTotals, woodDemand, woodForm } from './wood.ts'

/** A deciduous tree, like a lime, whose crown takes its shape from the light on its buds. It is not calibrated. */
export const tree = defineSpecies({
  name: 'tree',
  parameters: TREE_PARAMETERS,
  cultivation: { plants: 4, density: 0.025, latitude: 48, sowing: '03-01', days: 4540, stepDays: 14 },
  geometry: { meshes: TREE_MESHES, taper: true },
  light: { sensors: ['Bud'], variables: ['area', 'Ra_PAR_f', 'relative_light'] },
  outputs: { Plant: ['x', 'y', 'height', 'leaf_area', 'biomass', 'buds'] },

  germinate(world, plant, p, random) {
    checkParameters('tree', p, TREE_RANGES)
    setAttribute(world, plant, 'reserve', CARBON_SHARE * p.plantingReserve)
    for (const trait of ['stature', 'spread', 'lateness']) {
      setAttribute(world, plant, trait, 1 + p.variation * (2 * random() - 1))
    }
  },

  models(p) {
    const economy = carbonEconomy({
      sinks: ['Leaf', 'Internode'],
      thermalTime: { baseTemperature: p.baseTemperature },
      assimilation: { efficiency: p.lightEfficiency, capacity: p.leafCapacity },
      // Most of a tree is dead wood, which costs nothing to keep. A sapling's store is large, as in its taproot.
      allocation: { maintenance: 0.0005, rootShare: 0.3, storage: 2 },
    })
    return {
      Plant: [
        ...economy.plant,
        phenology(p),
        bind(development(p), {
          exposures: previous(over({ Bud: 'exposure' })),
          reserve: previous(),
          height: previous(),
        }),
        bind(treeTotals(), {
          tops: over({ Internode: 'top' }),
          carbons_before: previous(over({ Leaf: 'carbon', Internode: 'carbon' })),
          shoot_carbon_before: previous({ as: 'shoot_carbon' }),
        }),
      ],
      Bud: [bind(budExposure(), { shade_days: from('Plant') })],
      Leaf: [
        bind(leafFall(), { autumn: from('Plant') }),
        economy.demand,
        economy.growth,
        economy.assimilation,
        sprayForm(p),
      ],
      Internode: [
        bind(woodDemand(), { warmth: from('Plant'), thrift: from('Plant'), carbon: previous() }),
        economy.growth,
        woodForm(),
      ],
    }
  },
})
