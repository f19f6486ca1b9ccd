import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import {
  addGround,
  computeLight,
  createWorld,
  defaultConstants,
  descendants,
  getNumber,
  type NodeEntity,
} from '../../../src/index.ts'
import { readWeather } from '../../../src/io/index.ts'
import { load } from '../../../src/node/load.ts'
import { resolveSettings } from '../../../src/systems/light/settings.ts'
import { skyOfWeather } from '../../../src/weather/sky.ts'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'

type Row = Record<string, string>

function readRows(path: string): Row[] {
  const [names, ...lines] = readFileSync(realFile(`light/${path}`), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(';'))
  return lines.map((cells) => Object.fromEntries(names.map((column, at) => [column, cells[at]])))
}

async function openCase(name: string, scene: string, tiles: number) {
  const world = createWorld()
  const root = await load(world, realFile(`light/${name}/${scene}`), { gwaUnit: 'cm' })
  const organs = new Map(descendants(world, root).map((node) => [getNumber(world, node, 'source_topology_id'), node]))
  const ground = addGround(world, root, { tiles })
  const rows = readRows(`${name}/expected.csv`)
  const nodeOf = (row: Row) =>
    (row.item_id === '-1' ? ground[+row.component_id - 2] : organs.get(+row.component_id)) as NodeEntity
  const ours = (row: Row, column: string) => getNumber(world, nodeOf(row), column) as number
  /** Values of energy are per organ already; the others are weighted by area. */
  const compare = (chosen: Row[], column: string) => {
    const sum = (value: (row: Row) => number) =>
      chosen.reduce((total, row) => total + value(row) * (column.endsWith('_q') ? 1 : +row.area), 0)
    const theirs = sum((row) => +row[column])
    return {
      organError: sum((row) => Math.abs(ours(row, column) - +row[column])) / theirs,
      total: sum((row) => ours(row, column)) / theirs,
    }
  }
  const weather = readWeather(readFileSync(realFile(`light/${name}/weather.csv`)))
  return { world, weather, rows, leaves: rows.filter((row) => row.type === 'Leaf'), ground, ours, compare }
}

describeWithRealFiles('against the Java ARCHIMED model', () => {
  test('a plate that fills its plot takes all the light from the ground', async () => {
    const { world, weather, rows, ours } = await openCase('one-plate', 'one-plate.ops', 1)
    computeLight(world, { weather, periodic: true, pixel: 0.003 })
    expect(ours(rows[0], 'Ri_PAR_0_f')).toBeCloseTo(48, 6)
    expect(ours(rows[0], 'Ri_NIR_0_f')).toBeCloseTo(52, 6)
    expect(ours(rows[1], 'Ri_PAR_0_f')).toBe(0)
  })

  test('the sky over that plate has the same sectors and fluxes', async () => {
    const { world, weather } = await openCase('one-plate', 'one-plate.ops', 1)
    const settings = resolveSettings(world, 'test', {}, { method: 'projection', variables: [] })
    const { directions, shares, PAR, NIR } = skyOfWeather(settings, weather, 0, defaultConstants)
    const fluxes = new Map(readRows('one-plate/expected-fluxes.csv').map((row) => [row.dir, +row.global]))
    const sectors = readRows('one-plate/expected-directions.csv')
    expect(sectors).toHaveLength(directions.length)
    for (const { dir, x, y, z } of sectors) {
      const at = directions.findIndex((ours) => Math.hypot(ours[0] - +x, ours[1] - +y, ours[2] - +z) < 1e-5)
      expect(Math.abs(shares[at] * (PAR + NIR) - (fluxes.get(dir) as number))).toBeLessThan(1e-5)
    }
  })

  test('a small plant and its ground agree, with and without scattering', async () => {
    const { world, weather, rows, leaves, ground, compare } = await openCase('simple-plant', 'simple.ops', 80)
    computeLight(world, { weather, periodic: true, scattering: true })
    expect(ground).toHaveLength(64)
    for (const column of ['Ri_PAR_0_q', 'Ri_PAR_q']) {
      expect(compare(rows, column).organError).toBeLessThan(0.01)
      for (const leaf of leaves) expect(compare([leaf], column).organError).toBeLessThan(0.005)
    }
  })

  test('a lone coffee tree under its own sun intercepts as much at coarse pixels', async () => {
    const { world, weather, leaves, ground, compare } = await openCase('coffee-sparse', 'coffee.ops', 80)
    const optics = { Leaf: { PAR: 0.086, NIR: 0.65 } }
    const { PAR, NIR } = computeLight(world, {
      weather,
      periodic: true,
      pixel: 0.027656,
      sectors: 6,
      sun: 'own',
      optics,
    })
    expect(ground).toHaveLength(66)
    expect(compare(leaves, 'area').organError).toBeLessThan(1e-4)
    expect((PAR.incident + NIR.incident) / +readRows('coffee-sparse/expected-scene.csv')[0].RI_SW_f).toBeCloseTo(1, 6)
    for (const column of ['Ri_PAR_0_f', 'Ri_NIR_0_f', 'Ra_PAR_0_f', 'Ra_NIR_0_f', 'Ra_PAR_0_q', 'Ra_NIR_0_q']) {
      expect(Math.abs(compare(leaves, column).total - 1)).toBeLessThan(0.05)
    }
    expect(Math.abs(PAR.intercepted / (PAR.incident * 15.9348674296337 * 9.6) - 1)).toBeLessThan(0.001)
  })

  test('the leaves of a closed coffee stand agree within 4 %, and energy is conserved', {
    timeout: 120_000,
  }, async () => {
    const { world, weather, leaves, compare } = await openCase('coffee-dense', 'coffee.ops', 80)
    const optics = { '*': { NIR: 0.9 }, Metamer: { transparency: 0.1 } }
    const budget = computeLight(world, {
      weather,
      row: 2,
      periodic: true,
      pixel: 0.003,
      radiationStep: 300,
      scattering: true,
      optics,
    })
    expect(compare(leaves, 'area').organError).toBeLessThan(1e-4)
    for (const column of ['sky_fraction', 'Ra_PAR_f', 'Ra_NIR_f']) {
      expect(compare(leaves, column).organError).toBeLessThan(0.04)
    }
    for (const { incident, intercepted, absorbed, escaped } of Object.values(budget)) {
      expect((absorbed + escaped) / intercepted).toBeCloseTo(1, 10)
      expect(Math.abs(intercepted / (4 * incident) - 1)).toBeLessThan(0.001)
    }
  })
})
