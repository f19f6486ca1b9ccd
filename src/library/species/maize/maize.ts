import { bind, defineSpecies, from, over, previous, setAttribute } from '../../../index.ts'
import { CARBON_SHARE, carbonEconomy } from '../carbon-economy.ts'
import { checkParameters } from '../check-parameters.ts'
import { development, leafFall, litter } from './development.ts'
import { bladeForm, earForm, internodeForm, silkForm, stemForm, tasselForm } from './form.ts'
import { MAIZE_MESHES } from './meshes.ts'
import { MAIZE_PARAMETERS, MAIZE_RANGES } from './parameters.ts'

/** Maize: phytomers by thermal time, and growth from the light on each leaf. It is not calibrated. */
export const maize = defineSpecies({
  name: 'maize',
  parameters: MAIZE_PARAMETERS,
  cultivation: { plants: 100, density: 8, rowSpacing: 0.75, latitude: 44, sowing: '04-20', days: 160, prime: 115 },
  geometry: {
    meshes: MAIZE_MESHES,
    taper: true,
    bending: { Leaf: { modulus: 'Modulus' }, Tassel: { modulus: 'Modulus' }, Silk: { modulus: 25 } },
  },
  light: { variables: ['area', 'Ra_PAR_f'] },
  outputs: { Plant: ['x', 'y', 'height', 'leaf_area', 'biomass', 'thermal_time'] },

  germinate(world, plant, p, random) {
    checkParameters('maize', p, MAIZE_RANGES)
    setAttribute(world, plant, 'reserve', CARBON_SHARE * p.seedMass)
    setAttribute(world, plant, 'emergence', p.emergence + p.phyllochron * (random() - 0.5))
    setAttribute(world, plant, 'vigour', 1 + p.variation * (2 * random() - 1))
    setAttribute(world, plant, 'leaf_count', Math.max(1, Math.round(p.leafCount + 2 * random() - 1)))
  },

  models(p) {
    const economy = carbonEconomy({
      sinks: ['Leaf', 'Internode', 'Ear', 'Peduncle', 'Tassel'],
      thermalTime: { baseTemperature: p.baseTemperature, maturity: p.maturity },
      assimilation: { efficiency: p.lightEfficiency, capacity: p.leafCapacity },
    })
    const sink = [economy.demand, economy.growth]
    return {
      Plant: [
        ...economy.plant,
        bind(development(p), { ranks: over({ Internode: 'rank' }) }),
        bind(leafFall(), { witherings: previous(over({ Leaf: 'withering' })) }),
        litter(),
        bind(stemForm(), {
          stem_carbons: over({ Internode: 'carbon' }),
          lengths: over({ Internode: 'Length', Peduncle: 'Length' }),
          tassel_lengths: over({ Tassel: 'Length' }),
        }),
      ],
      Leaf: [...sink, economy.assimilation, bladeForm()],
      Internode: [...sink, bind(internodeForm(), { girth: previous(from('Plant')) })],
      Peduncle: [...sink, tasselForm({ width: 0.008, ripeColor: 0x8fae4f })],
      Tassel: [...sink, tasselForm()],
      Ear: [...sink, earForm()],
      Silk: [bind(silkForm(), { expansion: from('Ear') })],
    }
  },
})
