import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { describe, expect, it, onTestFinished } from 'vitest'
import { cliPath } from '../support/cli.ts'
import { createLab, until } from '../support/lab.ts'

const scenarioThatAtStep2 = (code: string) => `
import { writeFileSync } from 'node:fs'
import { addNode, defineModel, defineScenario } from 'phytomer'
const model = defineModel({ process: 'model', outputs: { y: {} }, run(_, __, { step }) { if (step === 2) { ${code} } } })
export default defineScenario({ steps: 3, setup: (world) => addNode(world, undefined, { symbol: 'Plant' }), models: { Plant: [model()] } })
`
const AS_ON_A_TERMINAL = ['--import', 'data:text/javascript,process.stdin.isTTY=true']

describe('a run that cannot end by itself', () => {
  it('ends at the second Ctrl-C, in a step that never does', async () => {
    const lab = createLab()
    lab.write('stuck.ts', scenarioThatAtStep2("writeFileSync('stuck', ''); for (;;);"))
    // A terminal signals a whole group of processes.
    const child = spawn(process.execPath, [...AS_ON_A_TERMINAL, cliPath, 'run', 'stuck.ts'], {
      cwd: lab.path('.'),
      detached: true,
    })
    onTestFinished(() => void child.kill('SIGKILL'))
    const pressCtrlC = () => process.kill(-(child.pid as number), 'SIGINT')
    let said = ''
    child.stderr.on('data', (text) => (said += text))
    await until(() => existsSync(lab.path('stuck')))
    pressCtrlC()
    await until(() => said.includes('Press Ctrl-C again'))
    pressCtrlC()
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL'])
  })

  it('is an error if its module or its set-up waits for nothing', async () => {
    const lab = createLab()
    lab.write('waits.ts', 'await new Promise(() => {})')
    for (const source of ['scenario.ts --set rate=-3', 'waits.ts']) {
      const ended = await lab.run(`run ${source} --out a`)
      expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^\w+\.ts: .*nothing will settle/) })
    }
    expect(existsSync(lab.path('a'))).toBe(false)
  })
})

describe('the files of a run', () => {
  it('leave no draft behind when a model ends the process', async () => {
    const lab = createLab()
    lab.write('exits.ts', scenarioThatAtStep2('process.exit(7)'))
    expect((await lab.run('run exits.ts --out a')).status).toBe(7)
    expect(readdirSync(lab.path('a'))).toEqual([])
  })

  it('never take the place of a pipe', async () => {
    const lab = createLab()
    spawnSync('mkfifo', [lab.path('pipe')])
    const ended = await lab.run('run scenario.ts --checkpoint pipe')
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('a device or a pipe') })
    expect(statSync(lab.path('pipe')).isFIFO()).toBe(true)
  })
})
