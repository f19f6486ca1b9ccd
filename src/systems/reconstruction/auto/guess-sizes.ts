import type { NodeEntity } from '../../../components/nodes.ts'
import { updateGeometry } from '../../update-geometry.ts'
import type { ReconstructionOptions } from '../options.ts'
import { poseOf } from '../pose-queries.ts'
import { reconstruct } from '../reconstruct.ts'
import { settingsOf } from '../settings.ts'
import { countMeasured, namesOf } from './choose-profile.ts'
import { unplacedPlants } from './lay-out.ts'
import { countOver, findColumn, quantile, type Survey, shrinkToFit, valuesOf } from './survey.ts'

/** What field sheets call the sizes, with or without a unit after the name. */
const FIELD_NAMES = {
  length: /^(length|len|long|longueur|longuc)(_?[cdm]?m)?$/i,
  width: /^(width|diameter|diametre|diam|dia|diabase|bottomdia|basedia)(_?[cdm]?m)?$/i,
  topWidth: /^(topdia|topdiameter|diasom)(_?[cdm]?m)?$/i,
}

/** A stem is seldom thicker than this share of the plant's size, so a larger diameter is in a smaller unit. */
const STOUTEST = 0.065
/** The diameter of an unmeasured trunk over the plant's size. */
const USUAL_GIRTH = 1 / 35

export interface Sizes {
  readonly options: ReconstructionOptions & { allometryDefaultLength: number; allometryDefaultWidth: number }
  /** Each attribute that was taken for a size, in words. */
  readonly readings: string[]
}

/** Finds sizes under other names than AMAP's, and gives unmeasured organs sizes in proportion to the rest. */
export function guessSizes(survey: Survey, root: NodeEntity, options: ReconstructionOptions): Sizes {
  const settings = settingsOf(options)
  const find = (quantity: keyof typeof FIELD_NAMES): string | undefined =>
    countMeasured(survey, settings, quantity) > 0
      ? undefined
      : findColumn(survey, (name) => FIELD_NAMES[quantity].test(name))
  const length = find('length')
  const columns = { ...options.columns, ...(length && { length }) }
  const readings = length ? [`length from ${length}`] : []
  const trial = measureTrial(survey, root, { ...options, columns, allometryDefaultLength: 0 })
  const usualLength = trial.usualLength ?? 1
  const { size } = measureTrial(survey, root, { ...options, columns, allometryDefaultLength: usualLength })
  const diameters = { width: find('width'), topWidth: find('topWidth') }
  const thickest =
    valuesOf(
      survey,
      Object.values(diameters).flatMap((name) => name ?? []),
    ).at(-1) ?? 0
  const factor = shrinkToFit(thickest, STOUTEST * size)
  for (const quantity of ['width', 'topWidth'] as const) {
    const name = diameters[quantity]
    if (!name) continue
    columns[quantity] = { name, factor }
    readings.push(`${quantity === 'width' ? 'width' : 'top width'} from ${name}${factor === 1 ? '' : ` × ${factor}`}`)
  }
  const thinnest = quantile(valuesOf(survey, namesOf({ ...settings, columns }, 'width', 'topWidth')), 0.02)
  const tips = countOver(survey, (kind) => kind.tips) / Math.max(1, unplacedPlants(survey.world, root).length)
  const usualWidth = Math.min((USUAL_GIRTH * size) / Math.sqrt(tips), thinnest ?? Number.POSITIVE_INFINITY)
  return { options: { columns, allometryDefaultLength: usualLength, allometryDefaultWidth: usualWidth }, readings }
}

/** Poses the plant once, in its own unit, for the usual length of its organs and its reach from its base. */
function measureTrial(
  { world, kinds }: Survey,
  root: NodeEntity,
  options: ReconstructionOptions,
): { usualLength: number | undefined; size: number } {
  reconstruct(world, root, { ...options, unit: undefined })
  updateGeometry(world)
  const foot = poseOf(world, root)?.base ?? [0, 0, 0]
  const distance = (from: number[], to: number[]): number => Math.hypot(...from.map((value, at) => value - to[at]))
  const poses = kinds.flatMap(({ terminals }) => terminals.flatMap((node) => poseOf(world, node) ?? []))
  const lengths = Float64Array.from(poses, ({ base, tip }) => distance(base, tip)).sort()
  const size = poses.reduce((farthest, { tip }) => Math.max(farthest, distance(foot, tip)), 0)
  return { usualLength: quantile(lengths, 0.5), size: size || 1 }
}
