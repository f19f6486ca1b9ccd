import {
  addNode,
  createWorld,
  cylinderMesh,
  defineModel,
  defineScenario,
  defineSpecies,
  descendants,
  getAttribute,
  getNumber,
  nodesOf,
  poseOf,
  roots,
  runSimulation,
  sow,
  startGrowth,
  startScenario,
  syntheticWeather,
  tick,
} from 'phytomer'
import { describe, expect, it } from 'vitest'

const elongation = defineModel({
  process: 'elongation',
  parameters: { rate: 0.1 },
  outputs: { Length: { default: 0 } },
  run(stem, { rate }) {
    stem.Length += rate
  },
})

const stick = defineSpecies({
  name: 'stick',
  parameters: { rate: 0.1 },
  geometry: { meshes: { Stem: cylinderMesh() } },
  light: false,
  cultivation: { plants: 4, density: 1, sowing: '04-20', days: 10 },
  germinate(world, plant, _, random) {
    addNode(world, plant, { symbol: 'Stem', link: '/', scale: 2, attributes: { Width: 0.01, luck: random() } })
  },
  models: (p) => ({ Stem: [elongation(p)] }),
})

const places = (world, plants) => plants.map((plant) => ['x', 'y'].map((name) => getNumber(world, plant, name)))
const column = (world, symbol, name) => nodesOf(world, symbol).map((node) => getAttribute(world, node, name))

describe('sow', () => {
  it('puts plants at the centres of a square grid', () => {
    const world = createWorld()
    const plants = sow(world, stick(), { count: 4, density: 4, corner: [10, 0] })
    expect(places(world, plants)).toEqual([
      [10.25, 0.25],
      [10.25, 0.75],
      [10.75, 0.25],
      [10.75, 0.75],
    ])
  })

  it.each(['rows', 'grid', 'random'])('fills a plot at the density asked, in the pattern %s', (pattern) => {
    const world = createWorld()
    const plants = sow(world, stick(), { count: 100, density: 8, pattern })
    const [, [width, depth]] = getAttribute(world, roots(world)[0], 'scene_dimensions')
    expect(width * depth).toBeCloseTo(12.5, 9)
    expect(places(world, plants).every(([x, y]) => x > 0 && x < width && y > 0 && y < depth)).toBe(true)
  })

  it('alternates species by row, and each grows by its own parameters', () => {
    const world = createWorld()
    sow(world, [stick(), stick({ rate: 1 }, { name: 'fast' })], { count: 4, density: 1, rowSpacing: 1 })
    startGrowth(world)
    runSimulation(world, { steps: 2 })
    expect(column(world, 'Plant', 'species')).toEqual(['stick', 'stick', 'fast', 'fast'])
    expect(column(world, 'Stem', 'Length')).toEqual([0.2, 0.2, 2, 2])
  })

  it('stands the plants of a table on a height function, and keeps its other columns', () => {
    const world = createWorld()
    const [plant] = sow(world, stick(), { table: [{ x: 3, y: 4, plot: 'A' }], ground: (x, y) => Math.hypot(x, y) })
    startGrowth(world)
    tick(world)
    expect(getAttribute(world, plant, 'plot')).toBe('A')
    expect([...poseOf(world, descendants(world, plant)[0]).tip]).toEqual(
      [3, 4, 5.1].map((value) => expect.closeTo(value, 12)),
    )
  })

  it('varies plants by the seed alone', () => {
    const luck = (seed) => {
      const world = createWorld()
      sow(world, stick(), { count: 3, seed })
      return column(world, 'Stem', 'luck')
    }
    expect(luck(5)).toEqual(luck(5))
    expect(new Set([...luck(5), ...luck(6)]).size).toBe(6)
  })

  it('takes more plants in mid-run, of the species that the run knows', () => {
    const world = createWorld()
    const late = stick({ rate: 1 }, { name: 'late' })
    sow(world, stick())
    startGrowth(world, { species: [late] })
    tick(world)
    sow(world, late, { corner: [5, 5] })
    tick(world)
    expect(column(world, 'Stem', 'Length')).toEqual([0.2, 1])
    expect(() => sow(world, stick({}, { name: 'other' }))).toThrow(/began without "other"/)
  })

  it.each([
    [() => [stick, {}], /write maize\(\), not maize/],
    [() => [stick(), { count: 1.5 }], /Cannot sow 1.5 plants/],
    [() => [stick(), { density: 0 }], /density of 0/],
    [() => [stick(), { densty: 1 }], /densty/],
    [() => [stick(), { table: [{ x: 0, y: 0 }, { x: 1 }] }], /Plant 2 to sow: its y is missing/],
    [() => [stick(), { table: [{ x: 0, y: 0, species: 'oak' }] }], /"oak" is not one of stick/],
    [() => [[stick(), stick({ rate: 2 })], {}], /Two different species are called "stick"/],
    [() => [stick({ speed: 2 }), {}], /no parameter "speed". It has rate/],
  ])('refuses a mistake and leaves the world empty: %#', (make, message) => {
    const world = createWorld()
    expect(() => sow(world, ...make())).toThrow(message)
    expect(roots(world)).toEqual([])
  })
})

describe('a scenario', () => {
  const doubling = defineModel({
    process: 'doubling',
    inputs: { Length: {} },
    outputs: { twice: {} },
    run(stem) {
      stem.twice = 2 * stem.Length
    },
  })
  const scenario = defineScenario({
    parameters: { rate: 1 },
    setup: (world, { rate }) => sow(world, stick({ rate })),
    models: { Stem: [doubling()] },
    steps: 2,
  })

  it('couples its models with those of the species, and reads parameters given as text', async () => {
    const { world } = await startScenario(scenario, { parameters: { rate: '3' } })
    expect([...runSimulation(world).outputs.Stem.values.twice]).toEqual([6, 12])
  })

  it("replaces a species' model by its own of the same process", async () => {
    const models = { Stem: [elongation({ rate: 7 })] }
    const { world } = await startScenario(defineScenario({ setup: (world) => sow(world, stick()), models }))
    tick(world)
    expect(column(world, 'Stem', 'Length')).toEqual([7])
  })

  it('refuses a parameter of the wrong type', async () => {
    await expect(startScenario(scenario, { parameters: { rate: 'fast' } })).rejects.toThrow(
      /takes a number, not "fast"/,
    )
  })

  it.each([
    [45, '2019-04-20'],
    [-35, '2019-10-20'],
  ])('sows a species in spring at latitude %d', async (latitude, day) => {
    const dates = []
    const diary = defineModel({
      process: 'diary',
      weather: ['date'],
      run: (_, __, { weather }) => void dates.push(new Date(weather.date).toISOString().slice(0, 10)),
    })
    const cultivation = { plants: 1, sowing: '04-20', days: 10 }
    const species = defineSpecies({
      name: 'a',
      geometry: {},
      light: false,
      cultivation,
      models: () => ({ Plant: [diary()] }),
    })
    const weather = syntheticWeather({ latitude, days: 365, start: new Date('2019-01-01') })
    runSimulation((await startScenario(species, { weather })).world)
    expect([dates[0], dates.length]).toEqual([day, 10])
  })
})
