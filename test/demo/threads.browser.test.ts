import { expect, it } from 'vitest'
import { getNumber, nodesOf, runSimulation, startScenario } from '../../src/index.ts'
import { maize } from '../../src/library/index.ts'
import { describeInBrowser } from '../support/browser.ts'
import { startView } from '../support/viewer.ts'
import { openViewer } from './viewer-page.ts'

describeInBrowser('the viewer with threads', () => {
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
