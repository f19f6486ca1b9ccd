import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { startScenario } from 'phytomer'
import { loadCheckpoint, saveCheckpoint } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { KeptRows } from '../../src/node/checkpoint-rows.ts'
import { advance } from '../io/checkpoint/observe.ts'
import orchard from '../io/checkpoint/orchard.ts'
import { createLab, ODD, until } from '../support/lab.ts'

const ORCHARD = readFileSync(new URL('../io/checkpoint/orchard.ts', import.meta.url), 'utf8')

/** Notes step 3 in the log, and is slow from then on while there is a file called `gate`. */
const SLOW = `
import { appendFileSync, existsSync } from 'node:fs'
import { addNode, defineModel, defineScenario } from 'phytomer'
const count = defineModel({
  process: 'count',
  outputs: { total: { default: 0 } },
  run(plant, _, { step }) {
    plant.total += step
    if (step === 3) appendFileSync('log', '3\\n')
    if (step >= 3 && existsSync('gate')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120)
  },
})
export default defineScenario({ setup: (world) => addNode(world, undefined, { symbol: 'Plant' }), models: { Plant: [count()] } })
`
const TOTALS = `timestep,node,total\n${Array.from({ length: 2000 }, (_, at) => `${at + 1},1,${((at + 1) * (at + 2)) / 2}\n`).join('')}`

function labWithOrchard() {
  const lab = createLab()
  lab.write('orchard.ts', ORCHARD)
  const filesIn = (folder: string) =>
    readdirSync(lab.path(folder)).map((name) => [name, readFileSync(lab.path(`${folder}/${name}`), 'latin1')])
  return { ...lab, filesIn }
}

describe('phytomer run --resume', () => {
  it.each(['csv', 'arrow'])(
    'gives the %s tables of an unbroken run, with the seed and parameters of the checkpoint',
    async (format) => {
      const lab = labWithOrchard()
      const start = 'run orchard.ts --plants 3 --seed 4 --set period=2'
      await lab.run(`${start} --steps 12 --out whole --format ${format}`)
      await lab.run(`${start} --steps 5 --checkpoint saved`)
      await lab.run(`run orchard.ts --steps 9 --resume saved --checkpoint saved --out parts --format ${format}`)
      const { stdout } = await lab.run(`${start} --steps 12 --resume saved --out parts --format ${format} --json`)
      expect(JSON.parse(stdout)).toMatchObject({ steps: 12, plants: 3 })
      expect(lab.filesIn('parts')).toHaveLength(3)
      expect(lab.filesIn('parts')).toEqual(lab.filesIn('whole'))
    },
  )

  it.each([
    ['Ctrl-C', 'SIGINT', ''],
    ['a hang-up', 'SIGHUP', ''],
    ['a kill', 'SIGKILL', ' --checkpoint-every 2'],
  ] as const)('goes on to the end of a run that %s stopped', async (_, signal, more) => {
    const lab = createLab()
    lab.write('slow.ts', SLOW)
    lab.write('gate')
    const first = lab.start(`run slow.ts --steps 2000 --out a --checkpoint saved${more}`)
    await until(() => lab.started().includes(3))
    first.child.kill(signal)
    const { status, stderr } = await first.ended
    if (signal === 'SIGINT') expect([status, stderr]).toEqual([130, expect.stringContaining('--resume saved')])
    else expect(first.child.signalCode).toBe(signal)
    rmSync(lab.path('gate'))
    expect((await lab.run('run slow.ts --resume saved --out a')).status).toBe(0)
    expect(lab.read('a/Plant.csv')).toBe(TOTALS)
  })

  it('refuses what does not match, and leaves every file as it was', async () => {
    const lab = labWithOrchard()
    await lab.run('run orchard.ts --steps 5 --checkpoint a/saved --out a')
    lab.write('edited.ts', `${ORCHARD}// edited`)
    const before = lab.filesIn('a')
    for (const [line, words] of [
      ['orchard.ts --resume a/saved --seed 2', 'a/saved is of another run: it has 1 as the seed'],
      ['orchard.ts --resume a/saved --steps 4', 'already at step 5'],
      ['edited.ts --resume a/saved', '--allow-edits'],
      ['maize --resume a/saved', 'shrub as the species'],
      ['orchard.ts --resume a/Plant.csv', 'a/Plant.csv: not a Phytomer checkpoint'],
    ]) {
      const ended = await lab.run(`run ${line} --checkpoint a/saved --out a`)
      expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining(words) })
    }
    expect(lab.filesIn('a')).toEqual(before)
    expect((await lab.run('run edited.ts --resume a/saved --allow-edits --steps 6')).status).toBe(0)
  })

  it('keeps parameters that are -0, NaN or a list', async () => {
    const lab = createLab()
    lab.write('odd.ts', ODD)
    await lab.run('run odd.ts --set rate=-0 --steps 1 --checkpoint saved')
    await lab.run('run odd.ts --resume saved --steps 2 --out a')
    expect(lab.read('a/Plant.csv')).toBe('timestep,node,inverse\n1,1,-Infinity\n2,1,-Infinity\n')
  })

  it('starts a variable that an edit has added at its default', async () => {
    const lab = createLab()
    lab.write('slow.ts', SLOW)
    await lab.run('run slow.ts --steps 2 --checkpoint saved')
    const gained = "outputs: { age: { default: 7 }, stage: { default: 'seed' }, "
    lab.write('slow.ts', SLOW.replace('outputs: { ', gained).replace('plant.total +=', 'plant.age++; plant.total +='))
    await lab.run('run slow.ts --resume saved --allow-edits --steps 4 --out a')
    expect(lab.read('a/Plant.from-3.csv')).toBe('timestep,node,age,stage,total\n3,1,8,seed,6\n4,1,9,seed,10\n')
  })

  it.each([
    ['--checkpoint ./start.ts', 2, 'would replace ./start.ts'],
    ['--checkpoint w.csv --weather w.csv', 2, 'would replace w.csv'],
    ['--checkpoint a.opf --save a.opf', 2, 'would replace a.opf'],
    ['--checkpoint a --out a', 2, 'would replace a'],
    ['--checkpoint new/', 1, 'new/: cannot write: it is a folder'],
    ['--checkpoint new/saved --save start.ts/a.opf', 1, 'start.ts/a.opf: cannot write'],
  ])('refuses %s before the run', async (options, status, words) => {
    const lab = createLab()
    const ended = await lab.run(`run scenario.ts ${options}`)
    expect(ended).toMatchObject({ status, stderr: expect.stringContaining(words) })
    expect(readdirSync(lab.path('.')).sort()).toEqual(['scenario.ts', 'start.ts'])
    expect(lab.read('start.ts')).toBe('export const START = 100')
  })

  it('writes a table apart if the checkpoint lacks its first rows', async () => {
    const lab = labWithOrchard()
    await saveCheckpoint(advance(await startScenario(orchard, { outputs: {} }), 5).world, lab.path('saved'))
    const { stderr } = await lab.run('run orchard.ts --resume saved --steps 6 --out a --checkpoint saved')
    expect(stderr).toContain('lacks the rows of Plant up to step 5')
    expect(existsSync(lab.path('a/Plant.csv'))).toBe(false)
    expect(lab.read('a/Plant.from-6.csv')).toMatch(/^timestep.*\n6,.*\n6,.*\n$/)
    const run = await startScenario(orchard, { outputs: { Plant: ['reserve'] } })
    expect(await loadCheckpoint(run.world, lab.path('saved'))).toMatchObject([{ code: 'no-earlier-rows' }])
    expect([...run.simulation.outputs.Plant.values.timestep]).toEqual([6, 6])
  })
})

it('keeps all the rows for a checkpoint or, once they are too many, none', () => {
  const rows = new KeptRows(5)
  const append = (step: number) =>
    rows.append('Plant', 0, { rowCount: 2, columns: [{ name: 'timestep', values: Int32Array.of(step, step, 9) }] })
  append(1)
  append(2)
  expect(rows.read().get('Plant')?.columns[0].values).toEqual(Int32Array.of(1, 1, 2, 2))
  append(3)
  expect([rows.isOverfull, rows.read().size]).toEqual([true, 0])
})
