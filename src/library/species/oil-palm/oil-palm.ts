import { addNode, bind, defineSpecies, from, over, previous, setAttribute } from '../../../index.ts'
import { CARBON_SHARE, carbonEconomy } from '../carbon-economy.ts'
import { checkParameters } from '../check-parameters.ts'
import { development, flowering, frondFall, harvest, STORAGE } from './development.ts'
import { bunchForm, frondForm, leafletsForm, palmTotals, rachisForm } from './form.ts'
import { OIL_PALM_MESHES } from './meshes.ts'
import { OIL_PALM_PARAMETERS, OIL_PALM_RANGES } from './parameters.ts'
import { trunkDemand, trunkForm } from './trunk.ts'

const SINKS = ['Trunk', 'Frond', 'Bunch']

/** Oil palm: a spiral of fronds that bend as cantilevers, and growth from the light on their leaflets. It is not calibrated. */
export const oilPalm = defineSpecies({
  name: 'oil-palm',
  parameters: OIL_PALM_PARAMETERS,
  cultivation: { plants: 9, density: 0.0143, latitude: 3, days: 5475, stepDays: 30 },
  geometry: {
    meshes: OIL_PALM_MESHES,
    taper: true,
    bending: { Frond: { modulus: 'Modulus', tapering: 0.3, segments: 'Rachis' }, Leaflets: { modulus: 'Modulus' } },
  },
  light: { variables: ['area', 'Ra_PAR_f'] },
  outputs: { Plant: ['x', 'y', 'height', 'leaf_area', 'biomass', 'trunk_height', 'bunches', 'bunch_yield'] },

  germinate(world, plant, p, random) {
    checkParameters('oil-palm', p, OIL_PALM_RANGES)
    const vary = (): number => 1 + p.variation * (2 * random() - 1)
    setAttribute(world, plant, 'reserve', CARBON_SHARE * p.seedlingMass)
    setAttribute(world, plant, 'vigour', vary())
    setAttribute(world, plant, 'handedness', random() < 0.5 ? -1 : 1)
    const attributes = { stature: vary(), Length: 0, Width: 0, YEuler: 2.5 * random() }
    addNode(world, plant, { symbol: 'Trunk', link: '/', scale: 2, attributes })
  },

  models(p) {
    const economy = carbonEconomy({
      leaves: ['Leaflets'],
      sinks: SINKS,
      thermalTime: { baseTemperature: p.baseTemperature, optimalTemperature: p.baseTemperature + 10 },
      assimilation: { efficiency: p.lightEfficiency, capacity: p.leafCapacity },
      // The whole reserve is at hand, so that a seedling unfolds its fronds in the first step, however short.
      allocation: { maintenance: 0.0014, rootShare: 0.06, mobilisation: 100, storage: STORAGE },
    })
    const [ofPalm, ofFrond] = [from('Plant'), from('Frond')]
    return {
      Plant: [
        ...economy.plant,
        bind(development(p), { trunks: previous(over({ Trunk: 'Length' })) }),
        bind(harvest(), {
          ripenesses: previous(over({ Bunch: 'expansion' })),
          bunch_carbons: previous(over({ Bunch: 'carbon' })),
        }),
        bind(palmTotals(), {
          tops: over({ Frond: 'top' }),
          trunk_lengths: over({ Trunk: 'Length' }),
          carbons_kept: previous({ ...over(...SINKS), as: 'carbon' }),
          carbon_before: previous({ as: 'shoot_carbon' }),
          yield_before: previous({ as: 'bunch_yield' }),
        }),
      ],
      Trunk: [bind(trunkDemand(p), { thermal_time: ofPalm }), economy.growth, trunkForm(p)],
      Frond: [
        bind(
          frondFall(),
          { age: previous(), Width: previous(), BorderInsertionOffset: previous() },
          { after: ['Plant/harvest'] },
        ),
        bind(flowering(p), {
          age: previous(),
          Length: previous(),
          thermal_time: ofPalm,
          reserve: previous(ofPalm),
          shoot_carbon: previous(ofPalm),
        }),
        economy.demand,
        economy.growth,
        bind(frondForm(p), { girth: from('Trunk', 'Width') }),
      ],
      Rachis: [bind(rachisForm(), { rachis_length: ofFrond, stalk_color: from('Frond', 'OrganColor') })],
      Leaflets: [
        economy.assimilation,
        bind(leafletsForm(p), { rachis_length: ofFrond, opening: ofFrond, withering: ofFrond, leaflet_color: ofFrond }),
      ],
      Bunch: [economy.demand, economy.growth, bunchForm()],
    }
  },
})
