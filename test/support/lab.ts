import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { onTestFinished, vi } from 'vitest'
import { cliPath, scratchFolder } from './cli.ts'

/** Each run notes its start in a log, and the run with `rate` 3 waits while there is a file called `gate`. */
const SCENARIO = `
import { appendFileSync, existsSync } from 'node:fs'
import { addNode, defineModel, defineScenario } from 'phytomer'
import { START } from './start'

let runsSeen = 0
const grow = defineModel({
  process: 'grow',
  parameters: { rate: 1 },
  outputs: { mass: { default: START }, luck: { default: 0 } },
  run(plant, { rate }, context) {
    plant.mass += rate * runsSeen
    plant.luck = context.random()
  },
})
const warm = defineModel({
  process: 'warm',
  weather: ['T'],
  outputs: { heat: { default: 0 } },
  run(soil, _, { weather }) {
    soil.heat += weather.T
  },
})

export default defineScenario({
  parameters: { rate: 1, label: 'a', mass: 0, soil: false },
  steps: 2,
  async setup(world, { rate }) {
    runsSeen++
    appendFileSync('log', rate + '\\n')
    while (rate === 3 && existsSync('gate')) await new Promise((resolve) => setTimeout(resolve, 20))
    if (rate === -1 && !existsSync('mended')) throw new Error('no such rate')
    if (rate === -2) process.exit(7)
    if (rate === -3) await new Promise(() => {})
    const scene = addNode(world, undefined, { symbol: 'Scene', scale: 0 })
    addNode(world, scene, { symbol: 'Plant', scale: 1 })
    addNode(world, scene, { symbol: 'Soil', scale: 1 })
  },
  models: ({ rate, soil }) => ({ Plant: [grow({ rate })], ...(soil ? { Soil: [warm()] } : {}) }),
})
`

/** Has defaults that no text gives, and a result that shows the sign of a zero. */
export const ODD = `
import { addNode, defineModel, defineScenario } from 'phytomer'
const invert = (rate) => defineModel({ process: 'invert', outputs: { inverse: {} }, run(plant) { plant.inverse = 1 / rate } })
export default defineScenario({
  parameters: { rate: 1, unset: NaN, list: [1, 2] },
  setup: (world) => addNode(world, undefined, { symbol: 'Plant' }),
  models: ({ rate }) => ({ Plant: [invert(rate)()] }),
})
`

export const WEATHER = 'date,T,Rh,Wind\n2021-05-01,10,0.5,1\n2021-05-02,15,0.5,1\n'

export const until = (isSo: () => unknown) => vi.waitUntil(isSo, { timeout: 120_000, interval: 20 })

/** A folder with a scenario in it, where commands are started. They end with the test. */
export function createLab() {
  const folder = scratchFolder()
  const path = (name: string) => join(folder, name)
  const write = (name: string, text = '') => writeFileSync(path(name), text)
  const read = (name: string) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : '')
  write('scenario.ts', SCENARIO)
  write('start.ts', 'export const START = 100')
  const start = (line: string) => {
    const child = spawn(process.execPath, [cliPath, ...line.split(' ')], { cwd: folder })
    const said = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (said[name] += text))
    onTestFinished(() => void child.kill('SIGKILL'))
    return { child, said, ended: once(child, 'close').then(([status]) => ({ status, ...said })) }
  }
  const started = () => read('log').split('\n').filter(Boolean).map(Number)
  return { path, write, read, start, started, run: (line: string) => start(line).ended }
}
