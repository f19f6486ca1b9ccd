import type { NodeEntity } from '../../components/nodes.ts'
import { checkNode, type World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { type Beam, completeBeam, segmentAngles } from '../../geometry/cantilever.ts'
import { getNumber, setAttribute } from '../../graph/attributes.ts'
import { descendants } from '../../graph/traverse.ts'
import { checkOptions, choose } from '../../options.ts'

/** Which nodes `bendSegments` bends, and what it writes on them. */
export interface SegmentOptions {
  /** One for each segment, increasing. Default: those of `positionAttribute`, or else evenly spaced. */
  positions?: readonly number[]
  /** Default: `segment_boundaries`. */
  positionAttribute?: string
  /** Whether a segment without that attribute is an error. Default: false. */
  requirePositions?: boolean
  /** The symbol of an organ's segments. Default: `LeafletSegment`. */
  symbol?: string
  /** The attribute to write. Default: `zenithal_angle`. */
  attribute?: string
  /** `absolute` (the default) writes angles from the vertical; `incremental` writes each less the one before. */
  mode?: 'absolute' | 'incremental'
  /** Whether to write degrees rather than radians. Default: true. */
  degrees?: boolean
}

const KEYS = ['positions', 'positionAttribute', 'requirePositions', 'symbol', 'attribute', 'mode', 'degrees']

const MODES = {
  absolute: (angles: number[]): number[] => angles,
  incremental: (angles: number[]): number[] => angles.map((angle, at) => angle - (angles[at - 1] ?? 0)),
}

/**
 * Writes a beam's angles, once, to an attribute of a chain of segments: a list from base to tip, or the descendants of
 * an organ. Returns their angles from the vertical, in radians.
 */
export function bendSegments(
  world: World,
  chain: NodeEntity | readonly NodeEntity[],
  beam: Beam,
  options: SegmentOptions = {},
): number[] {
  checkOptions('bendSegments', options, KEYS)
  const { symbol = 'LeafletSegment', attribute = 'zenithal_angle', mode = 'absolute', degrees = true } = options
  const express = choose('mode', mode, MODES)
  const segments = typeof chain === 'number' ? descendants(world, chain, { symbol }) : chain
  for (const segment of segments) checkNode(world, segment)
  const positions = options.positions ?? positionsOf(world, segments, options)
  if (positions.length !== segments.length) {
    throw new PhytomerError(
      'bad-beam',
      `There are ${segments.length} segments but ${positions.length} positions. Give one each.`,
    )
  }
  const angles =
    segments.length < 2 ? segments.map(() => completeBeam(beam).initialAngle) : segmentAngles(beam, positions)
  for (const [at, angle] of express(angles).entries()) {
    setAttribute(world, segments[at], attribute, degrees ? (angle * 180) / Math.PI : angle)
  }
  return angles
}

function positionsOf(world: World, segments: readonly NodeEntity[], options: SegmentOptions): number[] {
  const { positionAttribute = 'segment_boundaries', requirePositions = false } = options
  const positions = segments.map((segment) => getNumber(world, segment, positionAttribute))
  if (positions.every((position) => position !== undefined)) return positions
  if (!requirePositions) return segments.map((_, rank) => rank)
  const id = world.nodes.id[segments[positions.indexOf(undefined)]]
  throw new PhytomerError('bad-beam', `Segment ${id} has no number in ${positionAttribute}. Give every segment one.`)
}
