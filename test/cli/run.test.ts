import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tableFromIPC } from 'apache-arrow'
import { describe, expect, it } from 'vitest'
import { phytomer, scratchFolder } from '../support/cli.ts'
import { describeWithRealFiles, realFile } from '../support/real-files.ts'

function rowsOf(path) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','))
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, Number(row[at])])))
}

function scenarioFile(folder, { run = 'tank.level += p.flow', setup = '', symbol = 'Tank' } = {}) {
  const path = join(folder, 'scenario.ts')
  const lines = [
    "import { addNode, defineModel, defineScenario, type World } from 'phytomer'",
    "const fill = defineModel({ process: 'fill', parameters: { flow: 1 }, outputs: { level: { default: 0 } },",
    `  run(tank, p, { step }) { ${run} } })`,
    'export default defineScenario({ parameters: { flow: 1 }, steps: 3,',
    `  setup(world: World) { ${setup}; addNode(world, undefined, { symbol: '${symbol}' }) },`,
    `  models: ({ flow }) => ({ '${symbol}': [fill({ flow })] }) })`,
  ]
  writeFileSync(path, lines.join('\n'))
  return path
}

describe('phytomer run', () => {
  it('grows a built-in species, and writes its table and its scene', () => {
    const folder = scratchFolder()
    const scene = join(folder, 'scene.opf')
    const { stdout } = phytomer(
      'run',
      'maize',
      '--plants',
      '4',
      '--steps',
      '40',
      '--out',
      folder,
      '--save',
      scene,
      '--json',
    )
    const summary = JSON.parse(stdout)
    expect(summary).toEqual({ steps: 40, plants: 4, organs: expect.any(Number), seconds: expect.any(Number) })
    expect(JSON.parse(phytomer('info', scene, '--json').stdout).nodes).toBe(1 + 4 + summary.organs)
    const rows = rowsOf(join(folder, 'Plant.csv'))
    expect(rows).toHaveLength(160)
    expect(Object.keys(rows[0]).slice(0, 7)).toEqual(['timestep', 'node', 'x', 'y', 'height', 'leaf_area', 'biomass'])
    expect(rows.at(-1).leaf_area).toBeGreaterThan(0.01)
  })

  it('runs a TypeScript scenario with no build step, and --set reaches its parameters', () => {
    const folder = scratchFolder()
    expect(phytomer('run', scenarioFile(folder), '--set', 'flow=2.5', '--out', folder).status).toBe(0)
    expect(rowsOf(join(folder, 'Tank.csv')).map(({ level }) => level)).toEqual([2.5, 5, 7.5])
  })

  it('writes Arrow, and keeps a table inside the folder whatever its symbol', () => {
    const folder = scratchFolder()
    const out = join(folder, 'out')
    phytomer('run', scenarioFile(folder, { symbol: '../Tank' }), '--out', out, '--format', 'arrow', '--steps', '2')
    expect(readdirSync(out)).toEqual(['%2E.%2FTank.arrow'])
    expect([...tableFromIPC(readFileSync(join(out, readdirSync(out)[0]))).getChild('level')]).toEqual([1, 2])
  })

  it.each([
    [{ setup: "throw new Error('no seed')" }, /scenario\.ts:5: no seed\n$/],
    [{ setup: 'let let = (' }, /scenario\.ts:5: /],
    [{ run: "if (step === 2) throw new Error('leak')" }, /scenario\.ts:3: .*Tank\/fill.*step 2.*leak/],
  ])('names the line of a mistake, and leaves an earlier table as it was: %j', (fault, message) => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'Tank.csv'), 'earlier')
    const { status, stderr } = phytomer('run', scenarioFile(folder, fault), '--out', folder)
    expect([status, stderr.trim().split('\n').length]).toEqual([1, 1])
    expect(stderr).toMatch(message)
    expect(readdirSync(folder).sort()).toEqual(['Tank.csv', 'scenario.ts'])
    expect(readFileSync(join(folder, 'Tank.csv'), 'utf8')).toBe('earlier')
  })

  it.each([
    [['maize', '--plants', '0'], 2, /whole number/],
    [['maize', '--set', 'speed=3'], 2, /no parameter "speed"/],
    [['maize', '--set', 'leafCount=many'], 2, /takes a number/],
    [['mango'], 1, /not a built-in species/],
    [['missing.ts'], 1, /missing\.ts: cannot read: no such file/],
    [['maize', '--save', 'scene.docx'], 1, /scene\.docx: its extension/],
  ])('refuses %j', (args, status, message) => {
    const out = join(scratchFolder(), 'out')
    expect(phytomer('run', ...args, '--out', out)).toEqual({
      status,
      stdout: '',
      stderr: expect.stringMatching(message),
    })
    expect(existsSync(out)).toBe(false)
  })
})

describeWithRealFiles('phytomer run on measured weather', () => {
  it('grows a season of maize', () => {
    const folder = scratchFolder()
    phytomer('run', 'maize', '--plants', '16', '--weather', realFile('weather/meteo_day.csv'), '--out', folder)
    const last = rowsOf(join(folder, 'Plant.csv')).at(-1)
    expect(last.height).toBeGreaterThan(1.8)
    expect(last.biomass).toBeGreaterThan(100)
  })
})
