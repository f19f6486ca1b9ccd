import { fit, goodnessOfFit } from 'phytomer'
import { describe, expect, it } from 'vitest'

const x = [0, 1, 2, 3]
const line = ({ a, b }) => x.map((x) => a + b * x)

describe('fit', () => {
  it('finds the regression line, with its statistics', () => {
    const result = fit(line, [1, 2, 2, 4], { start: { a: 0, b: 0 } })
    expect(result.parameters.a).toBeCloseTo(0.9, 6)
    expect(result.parameters.b).toBeCloseTo(0.9, 6)
    expect(result.RMSE).toBeCloseTo(Math.sqrt(0.7 / 4), 9)
    expect(result.converged).toBe(true)
  })

  it('recovers parameters of very different sizes from a start that is far off', () => {
    const times = Array.from({ length: 20 }, (_, at) => 100 * at)
    const curve = ({ top, middle, rate }) => times.map((t) => top / (1 + Math.exp(rate * (middle - t))))
    const truth = { top: 2e-6, middle: 800, rate: 0.009 }
    const { parameters } = fit(curve, curve(truth), { start: { top: 1e-5, middle: 1300, rate: 0.002 } })
    for (const name in truth) expect(parameters[name] / truth[name]).toBeCloseTo(1, 7)
  })

  it('stays within bounds, and still finds the best of the other parameters', () => {
    const guarded = (p) => (p.b > 0.5 ? expect.unreachable() : line(p))
    const { parameters } = fit(guarded, [1, 2, 2, 4], { start: { a: 0, b: 0 }, bounds: { b: [0, 0.5] } })
    expect(parameters.b).toBe(0.5)
    expect(parameters.a).toBeCloseTo(1.5, 6)
  })

  it('weighs observations and leaves out the missing', () => {
    const { parameters } = fit(({ m }) => [m, m, m], [1, Number.NaN, 5], { start: { m: 0 }, weights: [3, 9, 1] })
    expect(parameters.m).toBeCloseTo(2, 6)
  })

  it('backs away from values at which the model fails, and sees through single precision', () => {
    expect(fit(({ k }) => [Math.log(k)], [-5], { start: { k: 3 } }).parameters.k).toBeCloseTo(Math.exp(-5), 9)
    expect(fit(({ k }) => [Math.fround(1000 + k)], [1002], { start: { k: 1 } }).parameters.k).toBeCloseTo(2, 3)
  })

  it('says when it ran out of iterations', () => {
    expect(fit(({ k }) => [Math.exp(k)], [1], { start: { k: 20 }, maxIterations: 2 }).converged).toBe(false)
  })

  it.each([
    [[1, 2], { start: { a: 0, b: 0 } }, /2 observations and 4 predictions/],
    [x, { start: { a: 0 } }, /Prediction 1 is not finite/],
    [x, { start: { a: 0, b: 2 }, bounds: { b: [0, 1] } }, /start of b is 2/],
    [x, { start: { a: 0, b: 0 }, bounds: { c: [0, 1] } }, /"c"/],
    [x, { start: {} }, /first guess/],
    [[1], { start: { a: 0, b: 0 } }, /cannot settle 2/],
  ])('refuses %j with %j', (observed, options, message) => {
    expect(() => fit(line, observed, options)).toThrow(message)
  })
})

describe('goodnessOfFit', () => {
  it('refuses empty or unequal series, and divides by zero as IEEE does', () => {
    expect(() => goodnessOfFit([], [])).toThrow(/at least one/)
    expect(() => goodnessOfFit([1], [1, 2])).toThrow(/1 observed values and 2/)
    expect(goodnessOfFit([1, 1], [2, 2])).toEqual({ RMSE: 1, NRMSE: Infinity, EF: -Infinity, dr: -1 })
  })
})
