import { createWorld, descendants, fit, idOf, linkOf, simulate, symbolOf, syntheticWeather, tableRows } from 'phytomer'
import { beerLambert, constantAssimilation, fvcb, medlyn, monteith, toy } from 'phytomer/library'
import { describe, expect, it } from 'vitest'

const air = { T: 25, Wind: 1, Rh: 0.5 }
const sunlit = { Ra_SW_f: 300, sky_fraction: 1, d: 0.03, aPPFD: 1200 }
const stomata = medlyn({ g0: 0.02, g1: 4 })
const once = (models, status, weather = air) => tableRows(simulate({ models, status, weather }))[0]

describe('a coupled leaf', () => {
  it('balances its energy, and draws through its stomata the CO₂ that it fixes', () => {
    // Cs moves once more after the last photosynthesis, so the two fluxes agree only as far as the search converges.
    const leaf = once([monteith({ tolerance: 1e-10, maxiter: 50 }), fvcb(), stomata], sunlit)
    expect(leaf.H + leaf.lambdaE).toBeCloseTo(300 + leaf.Ra_LW_f, 9)
    expect(leaf.Gs * (leaf.Cs - leaf.Ci)).toBeCloseTo(leaf.A, 6)
    expect(leaf.iter).toBeLessThan(50)
  })

  it('only respires in the dark, even with shut stomata', () => {
    const leaf = once([fvcb(), medlyn({ g0: 0, g1: 4 })], { aPPFD: 0, Tl: 25, Cs: 400, Dl: 1 })
    expect([leaf.A, leaf.Gs, leaf.Ci]).toEqual([-0.6, 0.001, 400])
  })

  it('cools further under a night sky than in a chamber', () => {
    const night = (longwave) => once([monteith({ longwave }), fvcb(), stomata], { ...sunlit, Ra_SW_f: 0, aPPFD: 0 })
    expect(night('sky').Tl).toBeLessThan(night('exchange').Tl - 1)
    expect(() => night('clouds')).toThrow(/exchange or sky/)
  })

  it('takes an imposed conductance under a constant assimilation', () => {
    const [shut, open] = [0.01, 0.5].map((Gs) => once([monteith(), constantAssimilation()], { ...sunlit, Gs }))
    expect([shut.A, shut.Gs, open.Gs]).toEqual([25, 0.01, 0.5])
    expect(shut.Tl).toBeGreaterThan(open.Tl + 2)
  })

  it('shows when it has not converged', () => {
    expect(once([monteith({ maxiter: 2, tolerance: 0 }), fvcb(), stomata], sunlit).iter).toBe(2)
  })

  it('gives back its capacities when fitted to its own response to CO₂', () => {
    const series = { Cs: [80, 120, 200, 300, 500, 800, 1200, 1800] }
    const status = { aPPFD: 1800, Tl: 27, Dl: 1.2 }
    const curve = (parameters) => simulate({ models: [fvcb(parameters), stomata], status, series }).values.A
    const { parameters } = fit(curve, curve({ VcMaxRef: 60, JMaxRef: 115 }), { start: { VcMaxRef: 100, JMaxRef: 170 } })
    expect(parameters.VcMaxRef).toBeCloseTo(60, 5)
    expect(parameters.JMaxRef).toBeCloseTo(115, 5)
  })
})

describe("a model's own fit", () => {
  it('reads the outputs of a simulation', () => {
    const weather = syntheticWeather({ days: 5 })
    const { values } = simulate({ models: [beerLambert({ k: 0.7 })], status: { LAI: 2 }, weather })
    expect(beerLambert.fit({ ...weather.columns, ...values }).k).toBeCloseTo(0.7, 12)
  })

  it.each([
    [beerLambert, { aPPFD: [1, 1], LAI: [1, 0], Ri_PAR_f: [9, 9] }, /row 2 has LAI 0/],
    [beerLambert, { aPPFD: [50], LAI: [1], Ri_PAR_f: [9] }, /row 1/],
    [beerLambert, { aPPFD: [1], LAI: [1] }, /no values of Ri_PAR_f/],
    [medlyn, { A: [5, -1], Ca: [400, 400], Dl: [1, 1], Gs: [0.1, 0.1] }, /two different rows/],
    [medlyn, { A: [5, 6], Ca: [400], Dl: [1, 1], Gs: [0.1, 0.1] }, /as many of each/],
  ])('refuses observations that settle nothing (%#)', (model, observations, message) => {
    expect(() => model.fit(observations)).toThrow(message)
  })
})

describe('the toy models', () => {
  it('sum thermal time from init_TT', () => {
    const { values } = simulate({ models: [toy.degreeDays({ init_TT: 100 })], weather: { T: [5, 22, 50] } })
    expect([...values.TT_cu]).toEqual([100, 112, 145])
  })

  it('draw each value of soil water, alike for one seed', () => {
    const draws = (seed) => [
      ...simulate({ models: [toy.soilWater({ values: [0.2, 0.8] })], steps: 40, seed }).values.soil_water_content,
    ]
    expect(new Set(draws(1))).toEqual(new Set([0.2, 0.8]))
    expect(draws(1)).toEqual(draws(1))
    expect(draws(2)).not.toEqual(draws(1))
  })

  it('allocate carbon by demand with no graph', () => {
    const status = { carbon_assimilation: [2, 3], Rm: 1, carbon_demand: [2, 6] }
    const { values } = simulate({ models: [toy.carbonAllocation()], status, outputs: ['carbon_allocation'] })
    expect([...values.carbon_allocation[0]]).toEqual([1, 3])
  })

  it('come with a graph of seven nodes', () => {
    const world = createWorld()
    const nodes = descendants(world, toy.exampleGraph(world), { self: true })
    expect(nodes.map((node) => linkOf(world, node) + symbolOf(world, node) + idOf(world, node)).join(' ')).toBe(
      '/Scene1 /Soil2 +Plant3 /Internode4 +Leaf5 <Internode6 +Leaf7',
    )
  })
})
