import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs'
import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { identify } from '../../../src/node/identity.ts'
import { createLab, ODD, until, WEATHER } from '../../support/lab.ts'

const parse = (text: string) => Papa.parse<Record<string, string>>(text.trim(), { header: true }).data
const pick = (text: string, ...names: string[]) => parse(text).map((row) => names.map((name) => row[name]).join(' '))

describe('a local sweep', () => {
  it('gives a row for each run, step and node, the same bytes on any number of processes', async () => {
    const lab = createLab()
    const line = 'sweep scenario.ts --grid rate=1,2.5 --seeds 2'
    expect(await lab.run(`${line} --out a --jobs 2`)).toMatchObject({
      status: 0,
      stdout: 'a/sweep.csv: 4 runs, 8 rows\n',
    })
    const table = lab.read('a/sweep.csv')
    expect(table.split('\n')[0]).toBe('run,rate,seed,symbol,timestep,node,mass,luck')
    expect(pick(table, 'run', 'rate', 'seed', 'timestep', 'mass')).toEqual([
      ...['1 1 1 1 101', '1 1 1 2 102', '2 1 2 1 101', '2 1 2 2 102'],
      ...['3 2.5 1 1 102.5', '3 2.5 1 2 105', '4 2.5 2 1 102.5', '4 2.5 2 2 105'],
    ])
    await lab.run(`${line} --out b --jobs 1`)
    expect(lab.read('b/sweep.csv')).toBe(table)
    await lab.run('run scenario.ts --seed 2 --out single')
    expect(pick(lab.read('single/Plant.csv'), 'luck')).toEqual(pick(table, 'luck').slice(2, 4))
    expect(new Set(pick(table, 'luck')).size).toBe(4)
  })

  it('joins runs that record different symbols, renames a clashing parameter and keeps text as text', async () => {
    const lab = createLab()
    lab.write('weather.csv', WEATHER)
    await lab.run(
      'sweep scenario.ts --grid soil=false,true --grid mass=5 --grid label==1+1 --weather weather.csv --final --out a --jobs 1',
    )
    expect(
      pick(lab.read('a/sweep.csv'), 'soil', 'parameter_mass', 'label', 'symbol', 'timestep', 'mass', 'heat'),
    ).toEqual(["false 5 '=1+1 Plant 2 102 ", "true 5 '=1+1 Plant 2 102 ", "true 5 '=1+1 Soil 2  25"])
  })

  it('goes on after Ctrl-C, and does again only the runs that are missing, damaged or of another scenario', async () => {
    const lab = createLab()
    const line = 'sweep scenario.ts --grid rate=1,2,3 --out a --jobs 1'
    lab.write('gate')
    const first = lab.start(line)
    await until(() => lab.started().includes(3))
    first.child.kill('SIGINT')
    expect(await first.ended).toMatchObject({ status: 130, stderr: expect.stringContaining('2 of 3 runs finished') })
    expect(existsSync(lab.path('a/sweep.csv'))).toBe(false)
    rmSync(lab.path('gate'))
    lab.write(`a/runs/${readdirSync(lab.path('a/runs'))[0]}`, 'cut short')
    expect((await lab.run(line)).stderr).toContain('2 runs to do; skipping 1 already finished')
    expect(lab.started()).toHaveLength(5)
    expect(pick(lab.read('a/sweep.csv'), 'mass')).toEqual(['101', '102', '102', '104', '103', '106'])

    lab.write('start.ts', 'export const START = 200')
    expect((await lab.run(line)).stderr).toContain('3 runs of another scenario')
    expect(pick(lab.read('a/sweep.csv'), 'mass')).toEqual(['201', '202', '202', '204', '203', '206'])
  })

  it('reports runs that throw or crash, finishes the others, and tries the failed ones at the next start', async () => {
    const lab = createLab()
    const { status, stderr } = await lab.run('sweep scenario.ts --grid rate=-1,-2,1 --out a --jobs 1')
    expect(status).toBe(1)
    expect(stderr).toMatch(/run 1 \(rate=-1, seed 1\): scenario.ts:\d+: no such rate/)
    expect(pick(lab.read('a/failures.csv'), 'run', 'error')).toEqual([
      expect.stringMatching(/^1 .*no such rate/),
      expect.stringMatching(/^2 .*code 7. The scenario called process.exit/),
    ])
    expect(pick(lab.read('a/sweep.csv'), 'run')).toEqual(['3', '3'])
    lab.write('mended')
    expect((await lab.run('sweep scenario.ts --grid rate=-1,1 --out a')).status).toBe(0)
    expect(pick(lab.read('a/sweep.csv'), 'mass')).toEqual(['99', '98', '101', '102'])
    expect(existsSync(lab.path('a/failures.csv'))).toBe(false)
  })

  it('fails a run that waits for nothing, and goes on', async () => {
    const lab = createLab()
    await lab.run('sweep scenario.ts --grid rate=-3,1 --final --out a --jobs 1')
    expect(pick(lab.read('a/failures.csv'), 'error')).toEqual([expect.stringContaining('nothing will settle')])
    expect(pick(lab.read('a/sweep.csv'), 'run', 'mass')).toEqual(['2 102'])
  })

  it('warns that the table is an earlier one if every run fails', async () => {
    const lab = createLab()
    await lab.run('sweep scenario.ts --final --out a')
    expect((await lab.run('sweep scenario.ts --grid rate=-1 --out a')).stderr).toContain('table of an earlier sweep')
    expect(pick(lab.read('a/sweep.csv'), 'mass')).toEqual(['102'])
  })

  it('keeps parameters that are -0, NaN or a list', async () => {
    const lab = createLab()
    lab.write('odd.ts', ODD)
    await lab.run('sweep odd.ts --grid rate=-0,4 --out a --jobs 1')
    expect(pick(lab.read('a/sweep.csv'), 'inverse')).toEqual(['-Infinity', '0.25'])
  })

  it.each(['sweep.csv', 'failures.csv'])('refuses a folder called %s before any run', async (name) => {
    const lab = createLab()
    mkdirSync(lab.path(`a/${name}`), { recursive: true })
    const ended = await lab.run('sweep scenario.ts --out a')
    expect(ended).toMatchObject({ status: 1, stderr: `a/${name}: cannot write: it is a folder.\n` })
    expect(lab.started()).toEqual([])
  })

  it('lets no run see what another left in a JavaScript module', async () => {
    const lab = createLab()
    lab.write('count.mjs', 'let count = 0\nexport const next = () => ++count')
    lab.write('start.ts', "import { next } from './count.mjs'\nexport const START = 100 * next()")
    await lab.run('sweep scenario.ts --seeds 2 --final --out a --jobs 1')
    expect(pick(lab.read('a/sweep.csv'), 'mass')).toEqual(['102', '102'])
  })

  it('stops when the scenario is edited in mid-sweep', async () => {
    const lab = createLab()
    lab.write('gate')
    const sweep = lab.start('sweep scenario.ts --grid rate=3,4 --out a --jobs 1')
    await until(() => lab.started().includes(3))
    lab.write('start.ts', 'export const START = 200')
    rmSync(lab.path('gate'))
    expect(await sweep.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('scenario.ts has changed') })
    expect(existsSync(lab.path('a/sweep.csv'))).toBe(false)
  })

  it.each([
    ['--grid speed=1,2', 2, 'no parameter "speed"'],
    ['--grid density=1,,2', 2, '"density" takes a number'],
    ['--grid density=8,8.0', 2, 'lists a value twice'],
    ['--grid density=1,2 --density 3', 2, '"density" is given twice'],
    ['--seed 9007199254740991 --seeds 5', 2, 'last seed is too large'],
    ['--grid density=1,2 --seeds 600000', 2, '1200000 runs'],
  ])('refuses %s before any run', async (options, status, message) => {
    const lab = createLab()
    const ended = await lab.run(`sweep maize ${options} --out a`)
    expect(ended).toMatchObject({ status, stderr: expect.stringContaining(message) })
    expect(existsSync(lab.path('a'))).toBe(false)
  })
})

it('tells scenarios apart by their modules and the files that they load, not by their place or line ends', () => {
  const identityOf = (lineEnd: string, data: string) => {
    const lab = createLab()
    lab.write('main.ts', `import './part.js'${lineEnd}`)
    lab.write('part.ts', `import './main.js'${lineEnd}await loadWeather(new URL('site.csv', import.meta.url))`)
    lab.write('site.csv', data)
    return identify(lab.path('main.ts'))
  }
  expect(identityOf('\r\n', 'a')).toBe(identityOf('\n', 'a'))
  expect(identityOf('\n', 'b')).not.toBe(identityOf('\n', 'a'))
})
