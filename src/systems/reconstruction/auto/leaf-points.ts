import type { NodeEntity } from '../../../components/nodes.ts'
import type { ReconstructionOptions } from '../options.ts'
import type { Settings } from '../settings.ts'
import { nameOf } from '../sources.ts'
import { namesOf } from './choose-profile.ts'
import { lookOf } from './organ-looks.ts'
import { findColumn, type Kind, numberOf, quantile, type Survey, shrinkToFit, valuesOf } from './survey.ts'

/** A leaf this many times longer than the way from its bearer to its point was digitised at its base. */
const FAR_BEYOND = 3
/** A leaf is seldom longer than this share of the plant's extent, so a larger length is in a smaller unit. */
const LONGEST = 1 / 3

/** Has the leaves of a digitised plant keep their measured lengths, if their points cannot be their tips. */
export function readLeafPoints(survey: Survey, settings: Settings, notes: string[]): ReconstructionOptions {
  const lengthNames = namesOf(settings, 'length')
  const usualLength = (kinds: Kind[]): number => quantile(valuesOf({ ...survey, kinds }, lengthNames), 0.5) ?? 0
  const leaves = survey.kinds.filter(
    (kind) => lookOf(kind) === 'leaf' && usualLength([kind]) > FAR_BEYOND * usualReach(survey, settings, kind),
  )
  if (leaves.length === 0) return {}
  const extents = (['x', 'y', 'z'] as const).map((axis) => {
    const values = valuesOf(survey, namesOf(settings, axis))
    return values[values.length - 1] - values[0] || 0
  })
  const factor = shrinkToFit(usualLength(leaves), LONGEST * Math.hypot(...extents))
  const name = findColumn({ ...survey, kinds: leaves }, (column) => lengthNames.map(nameOf).includes(column)) as string
  const symbols = leaves.map(({ table }) => table.symbol)
  notes.push(`${symbols.join(', ')} sized by ${name}${factor === 1 ? '' : ` × ${factor}`}, not by coordinates`)
  return {
    conventions: Object.fromEntries(symbols.map((symbol) => [symbol, { base: 'amap', translation: {} }])),
    columns: { length: { name, factor } },
  }
}

/** The median distance from the point of a node's parent to its own; NaN if there are no such points. */
function usualReach({ world }: Survey, settings: Settings, { nodes }: Kind): number {
  const names = (['x', 'y', 'z'] as const).map((axis) => namesOf(settings, axis))
  const pointOf = (node: NodeEntity): number[] => names.map((choices) => numberOf(world, node, choices))
  const reaches = Float64Array.from(nodes, (node) => {
    const from = pointOf(world.topology.parent[node] || node)
    return Math.hypot(...pointOf(node).map((value, axis) => value - from[axis])) + Number.MIN_VALUE
  })
  return quantile(reaches.sort(), 0.5) ?? Number.NaN
}
