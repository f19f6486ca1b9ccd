import { expect, it } from 'vitest'
import { getNumber, nodesOf, runSimulation, startScenario } from '../../src/index.ts'
import { maize } from '../../src/library/index.ts'
import { describeInBrowser } from '../support/browser.ts'
import { folderWith, startView } from '../support/viewer.ts'
import { openViewer } from './viewer-page.ts'

/** Its model is slow on the main thread, which gives a helper time to take a node and fail on it. */
const FAILING = `
import { addNode, defineModel, defineScenario } from 'phytomer'

const wilt = defineModel({
  process: 'wilt',
  nodeIndependent: true,
  run() {
    if (globalThis.location.href.includes('helper')) throw new Error('wilted on a helper')
    for (const end = Date.now() + 5; Date.now() < end; );
  },
})

export default defineScenario({
  steps: 50,
  setup(world) {
    for (let count = 0; count < 40; count++) addNode(world, undefined, { symbol: 'Leaf' })
  },
  models: { Leaf: [wilt()] },
})
`

describeInBrowser('the viewer with threads', () => {
  it("runs a user's model on a helper, and shows the error that it throws there", async () => {
    const { url } = await startView(['trial.ts', '--threads', '2'], { cwd: folderWith({ 'trial.ts': FAILING }) })
    const { text, until } = await openViewer(`${url}?step=50`)
    await until(() => text('body')).toMatch(/Leaf\/wilt, node 1, step \d+: wilted on a helper/)
  })

  it('grows on two helpers the plants that one thread grows in Node', async () => {
    const { url } = await startView(['maize', '--plants', '120', '--threads', '3'])
    const { page, errors, text, until } = await openViewer(`${url}?step=45`)
    await until(() => text('#step')).toBe('45')
    const { world } = await startScenario(maize, { parameters: { plants: 120 }, outputs: {} })
    runSimulation(world, { steps: 45 })
    const biomass = nodesOf(world, 'Plant').reduce((sum, plant) => sum + Number(getNumber(world, plant, 'biomass')), 0)
    expect(await text('#biomass b')).toBe(String(Number((biomass / 120).toPrecision(3))))
    expect(page.workers().filter((worker) => worker.url().includes('helper'))).toHaveLength(2)
    expect(errors).toEqual([])
  })
})
