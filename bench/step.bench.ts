import { tick } from 'phytomer'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { BLUEPRINT } from './pose/blueprint.ts'
import { createThreeField, growThreeField } from './pose/three-field.ts'
import { countOrgans, DAYS, growClosedStand } from './step/maize-stand.ts'

const ORGANS = 200_000

/** A whole day of a closed maize stand, against three.js merely posing as many organs. */
export default async function measure(): Promise<Measurement> {
  const world = await growClosedStand(ORGANS)
  const field = createThreeField(ORGANS / BLUEPRINT.length)
  for (let round = 0; round < 3; round++) growThreeField(field)
  const before = countOrgans(world)
  const result = await race(
    () => tick(world),
    () => growThreeField(field),
    DAYS,
  )
  checkAgreement('the number of organs', (before + countOrgans(world)) / 2, field.joints.length, 0.05 * ORGANS)
  return result
}
