import type { NodeEntity } from '../../../components/nodes.ts'
import { listSubtree } from '../../../graph/traverse.ts'
import { updateGeometry } from '../../update-geometry.ts'
import type { ReconstructionOptions } from '../options.ts'
import { poseOf } from '../pose-queries.ts'
import { reconstruct } from '../reconstruct.ts'
import { resolvedValues } from '../resolved-values.ts'
import { PIPES, settingsOf } from '../settings.ts'
import { nameOf } from '../sources.ts'
import { countMeasured, namesOf } from './choose-profile.ts'
import { unplacedPlants } from './lay-out.ts'
import { lookOf } from './organ-looks.ts'
import { countOver, findColumn, quantile, type Survey, shrinkToFit, valuesOf } from './survey.ts'

/** What field sheets call the sizes, with or without a unit after the name. */
const FIELD_NAMES = {
  length: /^(length|len|long|longueur|longuc)(_?[cdm]?m)?$/i,
  width: /^(width|diameter|diametre|diam|dia|diabase|bottomdia|basedia|radius|rayon)(_?[cdm]?m)?$/i,
  topWidth: /^(topdia|topdiameter|diasom)(_?[cdm]?m)?$/i,
}

const RADIUS = /^(radius|rayon)/i

/** A size of 1 is out of all proportion among organs that are usually no longer than this. */
const DWARFED = 0.25
/** Fewer measured segments than this say little of a plant's size. */
const ENOUGH = 6
const NO_SECTIONS = { widthAliases: [], heightAliases: [], allometryDefaultWidth: 0, allometryDefaultHeight: 0 }
/** A stem is seldom thicker than this share of the plant's size, so a larger diameter is in a smaller unit. */
const STOUTEST = 0.065
/** The diameter of an unmeasured trunk over the plant's size. */
const USUAL_GIRTH = 1 / 35

/** Finds sizes under other names than AMAP's, and gives unmeasured organs sizes in proportion to the rest. */
export function guessSizes(
  survey: Survey,
  root: NodeEntity,
  options: ReconstructionOptions,
  notes: string[],
): ReconstructionOptions {
  const settings = settingsOf(options)
  const find = (quantity: keyof typeof FIELD_NAMES): string | undefined =>
    countMeasured(survey, settings, quantity) > 0
      ? undefined
      : findColumn(survey, (name) => FIELD_NAMES[quantity].test(name))
  const length = find('length')
  const columns = { ...options.columns, ...(length && { length }) }
  if (length) notes.push(`length from ${length}`)
  const trial = measureTrial(survey, root, { ...options, columns, allometryDefaultLength: 0 })
  const usualLength = trial.usualLength ?? 1
  const { size } = measureTrial(survey, root, { ...options, columns, allometryDefaultLength: usualLength })
  const diameters = { width: find('width'), topWidth: find('topWidth') }
  const toDiameter = (name: string): number => (RADIUS.test(name) ? 2 : 1)
  const thickest = Object.values(diameters).map((name) => (name ? toDiameter(name) * largest(survey, [name]) : 0))
  const shrinking = shrinkToFit(Math.max(...thickest), STOUTEST * size)
  for (const quantity of ['width', 'topWidth'] as const) {
    const name = diameters[quantity]
    if (!name) continue
    const factor = shrinking * toDiameter(name)
    columns[quantity] = { name, factor }
    notes.push(`${quantity === 'width' ? 'width' : 'top width'} from ${name}${factor === 1 ? '' : ` × ${factor}`}`)
  }
  const thinnest = quantile(valuesOf(survey, namesOf({ ...settings, columns }, 'width', 'topWidth')), 0.02)
  const tips = countOver(survey, (kind) => kind.tips) / Math.max(1, unplacedPlants(survey.world, root).length)
  const usualWidth = Math.min((USUAL_GIRTH * size) / Math.sqrt(tips), thinnest ?? Number.POSITIVE_INFINITY)
  notes.push('missing widths from the pipe model')
  return { ...PIPES, columns, allometryDefaultLength: usualLength, allometryDefaultWidth: usualWidth }
}

/** Replaces AMAP's default size of 1 where it would dwarf what was measured, as it does in a file in metres. */
export function guessDefaults(
  survey: Survey,
  root: NodeEntity,
  options: ReconstructionOptions,
  notes: string[],
): ReconstructionOptions {
  const { usualLength = 1 } = measureTrial(survey, root, { ...options, allometryDefaultLength: 0 })
  if (usualLength > DWARFED) return {}
  const { world, kinds } = survey
  reconstruct(world, root, { ...options, allometryDefaultLength: 0, allometryDefaultWidth: 0 })
  const sizes = kinds.flatMap(({ terminals }) => terminals.map((node) => resolvedValues(world, node)))
  if (sizes.every((size) => size?.Length && size.Width)) return {}
  const width = quantile(valuesOf(survey, namesOf(settingsOf(options), 'width', 'height')), 0.02) ?? usualLength / 10
  notes.push('unmeasured organs are sized like the others')
  return { allometryDefaultLength: usualLength, allometryDefaultWidth: width, allometryDefaultHeight: width }
}

/** Finds sections that no stem could have: a `Height` that is the plant's, or a `Width` in a smaller unit. */
export function mendSections(
  survey: Survey,
  root: NodeEntity,
  options: ReconstructionOptions,
  notes: string[],
): ReconstructionOptions {
  const settings = settingsOf(options)
  const stems = { ...survey, kinds: survey.kinds.filter((kind) => ['stem', 'stalk'].includes(lookOf(kind))) }
  const isMeasured = countMeasured(stems, settings, 'length') + countMeasured(stems, settings, 'x', 'y', 'z') >= ENOUGH
  if (!isMeasured || countMeasured(stems, settings, 'width', 'height') === 0) return {}
  const { size } = measureTrial(survey, root, { ...options, ...NO_SECTIONS, allometryDefaultLength: 0 })
  const names = (quantity: 'width' | 'height'): string[] => namesOf(settings, quantity).map(nameOf)
  const isAbsurd = (name: string): boolean => largest(stems, [name]) > size / 2
  const [width, heights] = [names('width').find(isAbsurd), names('height').filter(isAbsurd)]
  const mended: ReconstructionOptions = {}
  if (heights.length > 0 && !options.heightAliases && !options.columns?.height) {
    mended.heightAliases = names('height').filter((name) => !heights.includes(name))
    notes.push(`${heights.join(', ')} is too large for a thickness`)
  }
  if (width && !options.columns?.width) {
    const factor = shrinkToFit(largest(stems, [width]), STOUTEST * size)
    mended.columns = { width: { name: width, factor } }
    notes.push(`width from ${width} × ${factor}`)
  }
  return mended
}

function largest(survey: Survey, names: string[]): number {
  return valuesOf(survey, names).at(-1) ?? 0
}

/** Poses the plant once, in its own unit, for the usual length of its organs and the reach of its largest plant. */
function measureTrial(
  { world, kinds }: Survey,
  root: NodeEntity,
  options: ReconstructionOptions,
): { usualLength: number | undefined; size: number } {
  reconstruct(world, root, { ...options, unit: undefined })
  updateGeometry(world)
  const distance = (from: number[], to: number[]): number => Math.hypot(...from.map((value, at) => value - to[at]))
  const terminals = new Set(kinds.flatMap((kind) => kind.terminals))
  const poses = [...terminals].flatMap((node) => poseOf(world, node) ?? [])
  const lengths = Float64Array.from(poses, ({ base, tip }) => distance(base, tip)).sort()
  const members = unplacedPlants(world, root)
  let size = 0
  for (const member of members.length > 1 ? members : [root]) {
    const foot = poseOf(world, member)?.base ?? [0, 0, 0]
    for (const node of listSubtree(world, member)) {
      if (terminals.has(node)) size = Math.max(size, distance(foot, poseOf(world, node)?.tip ?? foot))
    }
  }
  return { usualLength: quantile(lengths, 0.5), size: size || 1 }
}
