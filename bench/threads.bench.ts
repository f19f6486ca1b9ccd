import { getNumber, nodesOf, tick, type World } from 'phytomer'
import { nodeThreads } from 'phytomer/node'
import { checkAgreement, type Measurement, race } from './harness/measure.ts'
import { closeCanopies, DAYS, sowStand } from './step/maize-stand.ts'

const ORGANS = 200_000

function totalBiomass(world: World): number {
  return nodesOf(world, 'Plant').reduce((sum, plant) => sum + (getNumber(world, plant, 'biomass') ?? 0), 0)
}

/** A whole day of a closed maize stand on two threads, against the same day on one. */
export default async function measure(): Promise<Measurement> {
  const alone = await sowStand(ORGANS)
  const shared = await sowStand(ORGANS, { threads: nodeThreads(2, 'maize') })
  closeCanopies(shared, alone)
  const result = await race(
    () => tick(shared),
    () => tick(alone),
    DAYS,
  )
  checkAgreement('the biomass', totalBiomass(shared), totalBiomass(alone), 0)
  return result
}
