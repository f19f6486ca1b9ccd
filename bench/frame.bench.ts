import { fileURLToPath } from 'node:url'
import { build, type Rolldown } from 'vite'
import { launchBrowser } from '../src/node/browser.ts'
import type * as Page from './frame/page.ts'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'

declare const FramePage: typeof Page

async function bundlePage(): Promise<string> {
  const entry = fileURLToPath(new URL('./frame/page.js', import.meta.url))
  const built = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib: { entry, name: 'FramePage', formats: ['iife'] } },
  })
  return (built as Rolldown.RolldownOutput[])[0].output[0].code
}

/** 65,536 lit twelve-triangle organs, all moved, drawn and read back, against a three.js `InstancedMesh`. */
export default async function frame(): Promise<Measurement> {
  const content = await bundlePage()
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addScriptTag({ content })
    const measurement = await race(
      (round) => page.evaluate((at) => FramePage.ours.drawFrame(at), round),
      (round) => page.evaluate((at) => FramePage.baseline.drawFrame(at), round),
      { warmUp: 1, rounds: 7 },
    )
    const { covered, overlap } = await page.evaluate(() => FramePage.compareSilhouettes())
    checkAgreement('the share of the picture that plants cover', covered, 0.5, 0.3)
    checkAgreement('the silhouette', overlap, 1, 0.01)
    return measurement
  } finally {
    await browser.close()
  }
}
