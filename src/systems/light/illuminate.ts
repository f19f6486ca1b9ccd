import { NO_MESH } from '../../components/geometry.ts'
import type { World } from '../../components/world.ts'
import type { Sky } from '../../weather/sky.ts'
import { updateGeometry } from '../update-geometry.ts'
import { lightProjection } from './projection/light-projection.ts'
import { collectReceivers, type Receivers } from './receivers.ts'
import type { Escaped } from './scattering.ts'
import type { Settings } from './settings.ts'
import { type Step, skyOfStep } from './step.ts'
import { BANDS } from './variables.ts'
import { lightVoxels } from './voxels/light-voxels.ts'
import { writeVariables } from './write-variables.ts'

/** Fills the receivers' areas and readings. With scattering, it returns what escaped. */
type Method = (world: World, receivers: Receivers, settings: Settings, sky: Sky) => Escaped | undefined

/** A bud sits on the axis of its stem, where no ray of the projection gets, so sensors always read the voxels. */
const projectionWithSensors: Method = (world, receivers, settings, sky) => {
  const sensors = receivers.groups
    .filter((group) => group.isSensor)
    .flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at))
    .filter((at) => world.geometry.mesh[receivers.nodes[at]] === NO_MESH)
  if (sensors.length > 0) lightVoxels(world, receivers, settings, sky)
  const readings = (['first', 'sky', ...(settings.scattering ? BANDS : [])] as const).map((name) => receivers[name])
  const saved = readings.map((reading) => sensors.map((at) => reading[at]))
  const escaped = lightProjection(world, receivers, settings, sky)
  readings.forEach((reading, number) => {
    for (let sensor = 0; sensor < sensors.length; sensor++) reading[sensors[sensor]] = saved[number][sensor]
  })
  return escaped
}

const METHODS: Readonly<Record<Settings['method'], Method>> = { projection: projectionWithSensors, voxels: lightVoxels }

/** Lights the world for one step, and writes the variables. Nothing is written if it fails. */
export function illuminate(
  world: World,
  settings: Settings,
  step: Step,
): { sky: Sky; receivers: Receivers; escaped?: Escaped } {
  const sky = skyOfStep(settings, step)
  updateGeometry(world)
  const receivers = collectReceivers(world, settings)
  if (receivers.count === 0) return { sky, receivers }
  const escaped = METHODS[settings.method](world, receivers, settings, sky)
  writeVariables(world, receivers, settings, sky, step.constants)
  return { sky, receivers, escaped }
}
