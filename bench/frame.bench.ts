import type * as Page from './frame/page.ts'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { withPage } from './harness/page.ts'

declare const FramePage: typeof Page

/** 65,536 lit twelve-triangle organs, all moved, drawn and read back, against a three.js `InstancedMesh`. */
export default function frame(): Promise<Measurement> {
  return withPage(new URL('./frame/page.js', import.meta.url), 'FramePage', async (page) => {
    const measurement = await race(
      (round) => page.evaluate((at) => FramePage.ours.drawFrame(at), round),
      (round) => page.evaluate((at) => FramePage.baseline.drawFrame(at), round),
      { warmUp: 1, rounds: 7 },
    )
    const { ours, baseline, both } = await page.evaluate(() => FramePage.compareSilhouettes())
    const either = ours + baseline - both
    checkAgreement('the share of the picture that plants cover', either, 0.5, 0.3)
    checkAgreement('the silhouette', both / either, 1, 0.01)
    return measurement
  })
}
