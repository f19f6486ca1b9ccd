import { describe, expect, test } from 'vitest'
import { createWeather, defaultConstants, splitDaily, sunPosition, type WeatherData } from '../../src/index.ts'
import { type SkySettings, skyOfWeather, sunlessSky } from '../../src/weather/sky.ts'
import { type Direction, SECTOR_COUNTS, skySectors } from '../../src/weather/sky-sectors.ts'
import { BRIGHTNESS } from '../../src/weather/sky-shares.ts'

const settings: SkySettings = {
  sectors: 16,
  brightness: BRIGHTNESS.mixed,
  hasOwnSun: false,
  radiationStep: 900,
  latitude: undefined,
}
const degrees = (radians: number) => (radians * 180) / Math.PI
const azimuthOf = ([x, y]: Direction) => (degrees(Math.atan2(x, y)) + 360) % 360
const skyOf = (record: WeatherData, site = {}, more: Partial<SkySettings> = {}) =>
  skyOfWeather({ ...settings, ...more }, createWeather(record, { site }), 0, defaultConstants)

describe('sectors', () => {
  test.each(SECTOR_COUNTS)('a sky of %i sectors has that many, all apart', (count) => {
    expect(new Set(skySectors(count).map((sector) => sector.map((value) => Math.round(1e3 * value)).join())).size).toBe(
      count,
    )
  })

  test('the overcast weights of 46 sectors are those of the turtle', () => {
    const { shares, directions } = sunlessSky({ ...settings, sectors: 46 }, 1, 0.5, 1)
    const rings = [
      [1, 0.055609, 1],
      [0.934999, 0.049741, 5],
      [0.794691, 0.038143, 5],
      [0.516226, 0.019448, 10],
      [0.161517, 0.003961, 10],
    ]
    for (const [height, weight, members] of rings) {
      const found = shares.filter((_, at) => Math.abs(directions[at][2] - height) < 1e-6)
      expect(Array.from(found)).toEqual(Array(members).fill(expect.closeTo(weight, 5)))
    }
  })
})

describe('a row of weather', () => {
  const noon = { date: '2016-06-12T12:00', duration: 1800, clearness: 0.75 }

  test('of two weeks has the radiation of its days', () => {
    const radiation = (day, days) =>
      skyOf({ date: `2021-04-${day}T00:00`, duration: 86_400 * days, clearness: 0.5 }, { latitude: 48 }).PAR
    const daily = Array.from({ length: 14 }, (_, day) => radiation(10 + day, 1))
    expect(radiation(10, 14) / (daily.reduce((sum, value) => sum + value) / 14)).toBeCloseTo(1, 2)
  })

  test.each(SECTOR_COUNTS)('keeps the light of a sun on the horizon, among %i sectors', (sectors) => {
    for (let day = 0; day < 365; day += 2) {
      const record = { date: new Date(Date.UTC(2021, 0, 1 + day)), duration: 86_400, Ri_PAR_f: 90 }
      expect(skyOf(record, { latitude: 45 }, { sectors }).PAR).toBeCloseTo(90, 9)
    }
  })

  test('gives the fluxes and the sun of the ARCHIMED model', () => {
    const { PAR, NIR, shares, directions } = skyOf(noon, { latitude: 15 }, { sectors: 6, hasOwnSun: true })
    expect(PAR + NIR).toBeCloseTo(980.01639, 3)
    const fluxes = [150.815, 26.816, 22.227, 19.663, 20.854, 25.421, 714.221]
    expect(Array.from(shares, (share) => share * (PAR + NIR))).toEqual(fluxes.map((flux) => expect.closeTo(flux, 2)))
    expect(azimuthOf(directions[6])).toBeCloseTo(336.988276, 3)
    expect(degrees(Math.asin(directions[6][2]))).toBeCloseTo(81.031171, 3)
  })

  test('follows the sun of universal time when it has a longitude and a zone', () => {
    const site = { latitude: 39.742476, longitude: -105.1786 }
    const { directions } = skyOf({ ...noon, date: '2003-10-17T12:30-07:00', duration: 60 }, site, { hasOwnSun: true })
    expect(directions[16]).toEqual(
      sunPosition('2003-10-17T19:30:30Z', site).direction.map((value) => expect.closeTo(value, 5)),
    )
  })

  test.each([1, 30, 365])('keeps the radiation of %i days, most of it from the south', (days) => {
    const { PAR, shares, directions } = skyOf(
      { date: '2021-03-01', duration: 86_400 * days, Ri_PAR_f: 90 },
      { latitude: 48 },
    )
    expect(PAR).toBeCloseTo(90, 9)
    const mean = (axis: number) => shares.reduce((sum, share, at) => sum + share * directions[at][axis], 0)
    expect(mean(0)).toBeCloseTo(0, 2)
    expect(mean(1)).toBeLessThan(-0.15)
  })

  test.each([0, 45, -60, 80, -80])(
    'of a whole day at latitude %i gets its share of the light above the air',
    (latitude) => {
      const { PAR, NIR } = skyOf({ date: '2021-06-21', duration: 86_400, clearness: 0.5 }, { latitude })
      const { extraterrestrial } = splitDaily(0, { date: '2021-06-21', latitude })
      expect(Math.abs(0.0864 * (PAR + NIR) - extraterrestrial / 2)).toBeLessThan(0.1)
    },
  )

  test('is overcast where it does not place the sun, or has light at night', () => {
    const overcast = sunlessSky(settings, 100, 0.48, 3600)
    expect(skyOf({ duration: 3600, Ri_SW_f: 100 })).toEqual(overcast)
    expect(skyOf({ date: '2021-01-01T00:00', duration: 3600, Ri_SW_f: 100 }, { latitude: 45 })).toEqual(overcast)
  })

  test('is refused if it says nothing of light, or has a clearness and no latitude', () => {
    expect(() => skyOf({ T: 20 })).toThrow(/row 1 has no radiation/)
    expect(() => skyOf(noon)).toThrow(/a date and a latitude/)
  })
})
