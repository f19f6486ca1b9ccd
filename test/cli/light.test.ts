import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createWorld, descendants, getNumber } from '../../src/index.ts'
import { load, save } from '../../src/node/index.ts'
import { phytomer, scratchFolder } from '../support/cli.ts'
import { describeWithRealFiles, realFile } from '../support/real-files.ts'
import { createScene, level } from '../systems/light/scenes.ts'

function readTable(path: string) {
  const [names, ...lines] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  const column = (name: string) => lines.map((cells) => cells[names.indexOf(name)])
  return { names, column, numbers: (name: string) => column(name).map(Number) }
}

/** A roof 1 m over a leaf, both 1 m², and three days of weather. */
async function twoPlates() {
  const folder = scratchFolder()
  const [scene, weather, out] = ['plates.opf', 'days.csv', 'light.csv'].map((name) => join(folder, name))
  const { world, root, add } = createScene()
  add(level(0.5, 0.5, 2), 'Roof')
  add(level(0.5, 0.5, 1))
  await save(world, root, scene)
  writeFileSync(weather, "#' latitude: 45\ndate,Ri_SW_f\n2021-06-01,8.64\n2021-06-02,17.28\n2021-06-03,25.92\n")
  return { folder, scene, weather, out, light: (...more: string[]) => phytomer('light', scene, '--out', out, ...more) }
}

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6))

describe('phytomer light', { timeout: 60_000 }, () => {
  test('gives the share of the light on a periodic plot that is absorbed', async () => {
    const { light } = await twoPlates()
    // The roof covers the whole of one plot and half of the other, and absorbs 85 % of what it meets.
    expect(light('--periodic', '--plot', '1,1').stdout).toContain('85.0 % of the PAR that falls on the plot')
    expect(light('--periodic', '--plot', '2,1', '--sectors', '1').stdout).toContain('42.5 % of the PAR')
  })

  test('grows a species as part of an endless field if it is to be lit as one', () => {
    const out = join(scratchFolder(), 'maize.csv')
    const light = (...more: string[]) =>
      phytomer(
        'light',
        'maize',
        '--plants',
        '2',
        '--density',
        '30',
        '--steps',
        '70',
        '--periodic',
        '--out',
        out,
        ...more,
      ).stdout
    const asTile = light('--set', 'periodic=true')
    expect(light()).toBe(asTile)
    expect(light('--set', 'periodic=false')).not.toBe(asTile)
    const stand = ['--plants', '2', '--density', '30', '--steps', '70', '--set', 'periodic=true']
    expect(phytomer('light', 'maize', ...stand, '--out', out).stdout).toBe(asTile)
  })

  test('says what is wrong with a GWA in centimetres, and with a terrain given as a size', () => {
    const folder = scratchFolder()
    const [scene, out] = ['scene.ops', 'light.csv'].map((name) => join(folder, name))
    const plate = '<points>0 0 0 100 0 0 0 100 0</points><faces><face Id="0">0 1 2</face></faces>'
    writeFileSync(join(folder, 'plate.gwa'), `<gwa version="1.0"><mesh id="1">${plate}</mesh></gwa>`)
    const light = (terrain: string, ...more: string[]) => {
      writeFileSync(scene, `T ${terrain} flat\n1\t1\tplate.gwa\t0\t0\t1\t1\t0\t0\t0\n`)
      return phytomer('light', scene, '--out', out, '--sectors', '1', '--pixel', '0.1', ...more)
    }
    expect(light('0 0 0 1 1').stderr).toMatch(/100 m across, and its plot 1 m.*--gwa-unit cm/)
    expect(light('0 0 0 1 1', '--gwa-unit', 'cm')).toMatchObject({
      stderr: '',
      stdout: expect.stringMatching(/^1 organ absorbs/),
    })
    expect(light('500 500 0 2 2', '--periodic')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not a size'),
    })
  })

  test('writes a row for each organ under an overcast sky, in an open plot', async () => {
    const { light, out } = await twoPlates()
    expect(light()).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^2 organs absorb/) })
    const { names, column, numbers } = readTable(out)
    expect(names.slice(0, 7).join()).toBe('id,plantID,source_topology_id,symbol,area,sky_fraction,Ri_PAR_0_f')
    expect(names).toHaveLength(22)
    expect(column('symbol')).toEqual(['Roof', 'Leaf'])
    expect(['area', 'sky_fraction', 'Ra_PAR_f', 'Ra_NIR_f'].map((name) => numbers(name)[0])).toEqual(
      near(1, 1, 0.85 * 48, 0.2 * 52),
    )
    expect(numbers('sky_fraction')[1]).toBeGreaterThan(0.8)
  })

  test('takes a periodic plot, ground, optics by symbol and scattering', async () => {
    const { light, out } = await twoPlates()
    const optics = ['PAR=0', 'Roof.transparency=0.25', 'Roof.PAR=0.5'].flatMap((each) => ['--optics', each])
    light('--periodic', '--plot', '1,1', '--ground', '1', '--scattering', '--sectors', '6', '--pixel', '0.1', ...optics)
    const { column, numbers } = readTable(out)
    expect(column('symbol')).toEqual(['Roof', 'Leaf', 'Ground'])
    expect(numbers('Ri_PAR_0_f')).toEqual(near(36, 12, 0))
    expect(numbers('Ra_PAR_f')).toEqual(near(18, 21, 0))
  })

  test('uses one row of weather, counted from 1, or all, and says once that it took daily totals', async () => {
    const { light, out, weather } = await twoPlates()
    expect(light('--weather', weather).stderr).toMatch(/using row 1 of 3/)
    light('--weather', weather, '--row', '2', '--radiation-unit', 'W/m2')
    expect(readTable(out).numbers('Ri_PAR_f')[0]).toBeCloseTo(0.48 * 17.28, 6)
    expect(light('--weather', weather, '--row', 'all').stderr.match(/taken as MJ/g)).toHaveLength(1)
    const { numbers } = readTable(out)
    expect(numbers('timestep')).toEqual([1, 1, 2, 2, 3, 3])
    expect(numbers('Ri_PAR_f').filter((_, at) => at % 2 === 0)).toEqual(near(48, 96, 144))
  })

  test('lights a species, and saves the results as attributes', async () => {
    const folder = scratchFolder()
    const [out, saved] = ['maize.csv', 'maize.opf'].map((name) => join(folder, name))
    const { status } = phytomer('light', 'maize', '--plants', '4', '--steps', '40', '--out', out, '--save', saved)
    expect(status).toBe(0)
    const { column, numbers } = readTable(out)
    expect(new Set(column('plantID')).size).toBe(4)
    const world = createWorld()
    const leaves = descendants(world, await load(world, saved), { symbol: 'Leaf' })
    const expected = numbers('Ra_PAR_f').filter((_, at) => column('symbol')[at] === 'Leaf')
    expect(Math.max(...expected)).toBeGreaterThan(20)
    expect(leaves.map((leaf) => getNumber(world, leaf, 'Ra_PAR_f'))).toEqual(expected)
  })

  test.each([
    [2, ['--sectors', '7'], /one of 1, 6, 16/],
    [2, ['--optics', 'Leaf.PAR=15'], /from 0 to 1/],
    [2, ['--row', '2'], /needs --weather/],
    [2, ['--weather', 'OUT'], /another name/],
    [1, ['--weather', 'WEATHER', '--row', '4'], /days.csv: it has no row 4/],
    [1, ['--periodic'], /plates.opf: .*--plot/],
    [1, ['--pixel', '0.00001'], /plates.opf: .*larger pixel/],
  ])('exits with %i for %j, and leaves the output as it was', async (status, more, message) => {
    const { light, out, weather, folder } = await twoPlates()
    writeFileSync(out, 'earlier')
    const result = light(...more.map((each) => ({ OUT: out, WEATHER: weather })[each] ?? each))
    expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) })
    expect([readFileSync(out, 'utf8'), readdirSync(folder).length]).toEqual(['earlier', 3])
  })
})

describeWithRealFiles('phytomer light on an ARCHIMED scene', { timeout: 60_000 }, () => {
  test('names organs as the files do, and agrees on each leaf', () => {
    const out = join(scratchFolder(), 'simple.csv')
    const [scene, weather] = ['simple.ops', 'weather.csv'].map((name) => realFile(`light/simple-plant/${name}`))
    phytomer('light', scene, '--out', out, '--weather', weather, '--periodic', '--scattering', '--ground', '80')
    const { column, numbers } = readTable(out)
    for (const [id, joules] of Object.entries({ 6: 30.99937, 11: 44.38841 })) {
      const row = column('source_topology_id').indexOf(id)
      expect([column('plantID')[row], column('symbol')[row]]).toEqual(['1', 'Leaf'])
      expect(numbers('Ri_PAR_q')[row] / joules).toBeCloseTo(1, 2)
    }
  })
})
