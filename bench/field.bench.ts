import type * as Page from './field/page.ts'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { withPage } from './harness/page.ts'

declare const FieldPage: typeof Page

/** A frame of 10,000 copies of a 4,000-organ tree from eye level, against three.js drawing the nearest 100 in view. */
export default function field(): Promise<Measurement> {
  return withPage(new URL('./field/page.js', import.meta.url), 'FieldPage', async (page) => {
    const measurement = await race(
      (round) => page.evaluate((at) => FieldPage.ours.drawFrame(at), round),
      (round) => page.evaluate((at) => FieldPage.baseline.drawFrame(at), round),
      { warmUp: 1, rounds: 3 },
    )
    const { baseline, both } = await page.evaluate(() => FieldPage.compareSilhouettes())
    checkAgreement('the share of the picture that the near trees cover', baseline, 0.5, 0.4)
    checkAgreement('the silhouette of the near trees', both / baseline, 1, 0.05)
    return measurement
  })
}
