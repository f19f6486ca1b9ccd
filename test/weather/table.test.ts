import { atmosphere, createWeather, sliceWeather, weatherColumn, withRadiation } from 'phytomer'
import { describe, expect, it } from 'vitest'

const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) })

describe('createWeather', () => {
  it('makes the same table from rows and from columns, and a repeating record from lone values', () => {
    const rows = createWeather([
      { T: 10, Rh: 0.5 },
      { T: 20, Rh: 0.5 },
    ])
    expect(createWeather({ T: [10, 20], Rh: 0.5 })).toEqual(rows)
    expect([rows.repeats, createWeather([{ T: 1 }]).repeats, createWeather({ T: 1 }).repeats]).toEqual([
      false,
      false,
      true,
    ])
  })

  it('derives from a supplied value instead of replacing it', () => {
    expect(atmosphere({ T: 20, Wind: 1, Rh: 0.5, es: 3, e: 1 }).VPD).toBe(2)
  })

  it('derives again with other constants, also after a structured clone', () => {
    const weather = structuredClone(createWeather({ T: 10 }))
    expect(createWeather(weather, { constants: { latentHeat: 2e6 } }).columns.lambda[0]).toBe(2e6 - 23650)
    expect(weather.columns.lambda[0]).toBe(2.501e6 - 23650)
    expect(() => weatherColumn(weather, 'constructor')).toThrow(failure('missing-weather', /constructor/))
  })

  it("raises calm air with a warning, and leaves the caller's array alone", () => {
    const Wind = Float64Array.of(1, 0)
    const weather = createWeather({ Wind })
    expect([weather.columns.Wind[1], Wind[1]]).toEqual([1e-6, 0])
    expect(weather.warnings[0].message).toMatch(/row 2: Wind/)
  })

  it.each([
    [[{ Rh: 0.5 }, { Rh: 65 }], /row 2: Rh is 65/],
    [{ P: 1013 }, /P is 1013.*kPa/],
    [{ T: 293 }, /°C/],
    [{ T: '20' }, /T is "20"/],
    [{ duration: [1, 0] }, /row 2: duration/],
    [{ T: [1, 2], Rh: [0.5] }, /"Rh" has 1 values/],
    [{ date: ['01/02/2021'] }, /row 1: the date/],
    [[], /no rows/],
  ])('refuses %j', (data, message) => {
    expect(() => createWeather(data)).toThrow(failure('bad-weather', message))
  })

  it('minds an absent column or a gap only when it is read', () => {
    const weather = createWeather([{ T: 1 }, { Wind: 2 }])
    expect(() => weatherColumn(weather, 'VPD')).toThrow(failure('missing-weather', /"VPD", derived from T and Rh/))
    expect(() => weatherColumn(weather, 'T')).toThrow(failure('bad-weather', /row 2/))
    expect(() => atmosphere({ T: 1, Wind: 1 })).toThrow(failure('bad-weather', /Rh/))
  })
})

describe('withRadiation', () => {
  it('turns daily totals into a mean flux, and says so once', () => {
    const weather = withRadiation(withRadiation(createWeather({ duration: 86400, Ri_SW_f: [8.64] })))
    expect(weather.columns.Ri_SW_f[0]).toBeCloseTo(100, 10)
    expect(weather.columns.Ri_PAR_f[0]).toBeCloseTo(48, 10)
    expect(weather.columns.Ri_NIR_f[0]).toBeCloseTo(52, 10)
    expect(weather.warnings.map(({ code }) => code)).toEqual(['daily-radiation'])
  })

  it('leaves alone hourly light, a stated flux and a dark slice of a bright year', () => {
    const year = createWeather({ duration: 86400, Ri_SW_f: [20, 200] })
    expect(withRadiation(createWeather({ duration: 3600, Ri_PAR_f: 4.8 })).columns.Ri_SW_f[0]).toBeCloseTo(10, 10)
    expect(
      withRadiation(createWeather({ duration: 86400, Ri_SW_f: 20 }), { radiationUnit: 'W/m2' }).columns.Ri_SW_f[0],
    ).toBe(20)
    expect(withRadiation(sliceWeather(year, { to: 1 })).columns.Ri_SW_f[0]).toBe(20)
  })
})

describe('sliceWeather', () => {
  const date = ['2021-01-01T00:00', '2021-01-01T12:00', '2021-01-02T00:00', '2021-01-02T12:00', '2021-01-03T00:00']
  const weather = createWeather({ date, T: [0, 1, 2, 3, 4] })

  it.each([
    [{ from: 1, to: 3 }, [1, 2]],
    [{ from: '2021-01-02', rows: 2 }, [2, 3]],
    [{ to: '2021-01-02' }, [0, 1, 2, 3]],
    [{ to: new Date('2021-01-02T00:00Z') }, [0, 1, 2]],
  ])('keeps the rows of %j', (range, T) => {
    expect([...sliceWeather(weather, range).columns.T]).toEqual(T)
  })

  it('says what the table covers when nothing is left', () => {
    expect(() => sliceWeather(weather, { from: '2022-01-01' })).toThrow(/from 2021-01-01T00:00:00 to 2021-01-03/)
  })
})
