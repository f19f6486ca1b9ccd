// A whole species in one file. Try: phytomer view examples/sunflower.ts
import {
  bind,
  createMaterial,
  cylinderMesh,
  defineModel,
  defineSpecies,
  ellipsoidMesh,
  leafMesh,
  over,
  setAttribute,
} from 'phytomer'
import { carbonEconomy } from 'phytomer/library'

const paint = (red: number, green: number, blue: number) => createMaterial({ diffuse: [red, green, blue, 1] })
/** An organ takes `carbon` grams over some degree-days, if the plant can pay, to reach a length and a width in metres. */
const organ = (carbon: number, duration: number, length: number, width: number, more = {}) => ({
  attributes: { potential_carbon: carbon, growth_start: 0, growth_end: duration, length, width, ...more },
})

/** Adds a phytomer at each phyllochron, and the head after the last. */
const development = defineModel({
  process: 'development',
  parameters: { phyllochron: 30, leafCount: 24 },
  inputs: { thermal_time: { unit: '°C d' }, stem: { list: true } },
  outputs: { phytomers: { default: 0 } },
  structural: true,
  run(plant, p, { node, addOrgan, random }) {
    const { stem, phytomers } = plant
    if (phytomers > stem.length || phytomers >= p.leafCount || plant.thermal_time < phytomers * p.phyllochron) return
    const height = ++plant.phytomers / p.leafCount
    const nod = { YEuler: height > 0.85 ? 19 : 0 }
    const size = Math.sin(0.1 + 2.5 * height)
    const apex = addOrgan(phytomers ? stem.node(phytomers - 1) : node, {
      ...{ symbol: 'Stem', link: phytomers ? '<' : '/', scale: 2 },
      ...organ(1.2 * height, 260, 0.085, 0.034 - 0.016 * height, nod),
    })
    const angles = { Phyllotaxy: 137.5 * phytomers, YInsertionAngle: 45 + 20 * random() }
    const petiole = addOrgan(apex, {
      symbol: 'Petiole',
      link: '+',
      ...organ(0.2 * size, 200, 0.18 * size, 0.008, angles),
    })
    addOrgan(petiole, { symbol: 'Leaf', link: '<', ...organ(size ** 2, 240, 0.3 * size, 0.27 * size, { YEuler: 35 }) })
    if (plant.phytomers < p.leafCount) return
    const head = addOrgan(apex, { symbol: 'Head', link: '<', ...organ(8, 400, 0.05, 0.2) })
    for (let ray = 0; ray < 26; ray++) {
      const spread = { YInsertionAngle: 78 + 14 * random(), Offset: 0.025, InsertionMode: 'CENTER' }
      addOrgan(head, { symbol: 'Ray', link: '+', ...organ(0.03, 400, 0.19, 0.045, spread) })
    }
  },
})

/** An organ's size follows the share of its carbon that it has been given. */
const form = defineModel({
  process: 'form',
  inputs: { carbon: { unit: 'gC' }, potential_carbon: { unit: 'gC' }, length: { unit: 'm' }, width: { unit: 'm' } },
  outputs: {
    Length: { unit: 'm', default: 0 },
    Width: { unit: 'm', default: 0 },
    green_area: { unit: 'm²', default: 0 },
  },
  run(organ) {
    const size = Math.sqrt(organ.carbon / organ.potential_carbon)
    organ.Length = size * organ.length
    organ.Width = size * organ.width
    organ.green_area = 0.65 * organ.Length * organ.Width
  },
})

const SYMBOLS = ['Stem', 'Petiole', 'Leaf', 'Head', 'Ray']

export default defineSpecies({
  name: 'sunflower',
  parameters: { phyllochron: 30, leafCount: 24 },
  cultivation: { plants: 16, density: 4, sowing: '04-25', days: 100 },
  geometry: {
    meshes: {
      Stem: cylinderMesh({ material: paint(0.45, 0.6, 0.25) }),
      Petiole: cylinderMesh({ material: paint(0.45, 0.6, 0.25), sides: 4 }),
      Leaf: leafMesh({ material: paint(0.25, 0.47, 0.16), outline: 'ovate', fold: 12, rows: 14 }),
      Head: ellipsoidMesh({ material: paint(0.3, 0.18, 0.08), sides: 16 }),
      Ray: leafMesh({ material: paint(1, 0.78, 0.05), outline: 'obovate' }),
    },
    bending: { Leaf: { modulus: 900 } },
  },
  germinate: (world, plant) => setAttribute(world, plant, 'reserve', 0.3),
  outputs: { Plant: ['x', 'y', 'leaf_area', 'biomass'] },
  models(p) {
    const economy = carbonEconomy({ sinks: SYMBOLS, thermalTime: { baseTemperature: 5 } })
    const grows = [economy.demand, economy.growth, form()]
    return {
      ...Object.fromEntries(SYMBOLS.map((symbol) => [symbol, grows])),
      Leaf: [...grows, economy.assimilation],
      Plant: [...economy.plant, bind(development(p), { stem: over({ Stem: 'length' }) })],
    }
  },
})
