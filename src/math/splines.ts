import { checkOptions } from '../options.ts'
import { badValue, checkCounts, readNumbers } from './arguments.ts'
import { type PointList, readPoints, scale, subtract, type Vector3 } from './vector.ts'

/** The cubic from p to q whose derivatives at its ends are d and e. */
function hermite(p: number, q: number, d: number, e: number, t: number): number {
  const s = 1 - t
  return s * s * (1 + 2 * t) * p + t * t * (3 - 2 * t) * q + t * s * s * d - t * t * s * e
}

/** Samples keys that are evenly spaced in the parameter. The last sample is the last key itself. */
function sampleSpans<Key>(keys: Key[], segments: number, inSpan: (span: number, t: number) => Key): Key[] {
  return Array.from({ length: segments + 1 }, (_, sample) => {
    const place = ((keys.length - 1) * sample) / segments
    return sample === segments ? keys[keys.length - 1] : inSpan(Math.floor(place), place % 1)
  })
}

function sampleHermite(keys: Vector3[], tangents: Vector3[], segments: number): Vector3[] {
  return sampleSpans(
    keys,
    segments,
    (k, t) =>
      keys[k].map((p, axis) => hermite(p, keys[k + 1][axis], tangents[k][axis], tangents[k + 1][axis], t)) as Vector3,
  )
}

function estimateTangents(keys: Vector3[], endFactor: number): Vector3[] {
  const last = keys.length - 1
  return keys.map((_, k) =>
    scale(subtract(keys[Math.min(k + 1, last)], keys[Math.max(k - 1, 0)]), k === 0 || k === last ? endFactor : 0.5),
  )
}

/** `segments` + 1 numbers that run in straight lines through evenly spaced keys. */
export function interpolate(keys: ArrayLike<number>, segments: number): number[] {
  const values = readNumbers('curves.interpolate', 'keys', keys)
  if (values.length < 2) throw badValue('curves.interpolate', 'keys', keys, 'two or more numbers')
  checkCounts('curves.interpolate', { segments }, 1)
  return sampleSpans(values, segments, (k, t) => (1 - t) * values[k] + t * values[k + 1])
}

/** `segments` + 1 points on a Hermite path through the keys. Without `tangents`, they come from neighbouring keys. */
export function path(keys: PointList, segments: number, options: { tangents?: PointList } = {}): Vector3[] {
  checkOptions('curves.path', options, ['tangents'])
  checkCounts('curves.path', { segments }, 1)
  const points = readPoints('curves.path', 'keys', keys)
  const tangents = options.tangents
    ? readPoints('curves.path', 'tangents', options.tangents)
    : estimateTangents(points, 1)
  if (tangents.length !== points.length) throw badValue('curves.path', 'tangents', tangents, 'one for each key')
  return sampleHermite(points, tangents, segments)
}

/** `segments` + 1 points on a Catmull–Rom spline through the keys. */
export function spline(keys: PointList, segments: number): Vector3[] {
  checkCounts('curves.spline', { segments }, 1)
  const points = readPoints('curves.spline', 'keys', keys)
  return sampleHermite(points, estimateTangents(points, points.length === 2 ? 1 : 0.5), segments)
}

/**
 * `segments` + 1 points [z, r], evenly spaced in z, on a smooth curve that never overshoots its keys (Fritsch and
 * Carlson's monotone cubic). The keys' z must only rise or only fall.
 */
export function profile(keys: PointList, segments: number): [z: number, r: number][] {
  checkCounts('curves.profile', { segments }, 1)
  const points = readPoints('curves.profile', 'keys', keys)
  const spans = points.slice(1).map(([z], k) => z - points[k][0])
  if (!spans.every((span) => span !== 0 && Math.sign(span) === Math.sign(spans[0]))) {
    throw badValue('curves.profile', 'keys', keys, 'points whose first coordinate only rises or only falls')
  }
  const slopes = monotoneSlopes(
    spans,
    spans.map((span, k) => (points[k + 1][1] - points[k][1]) / span),
  )
  const [lastZ, lastR] = points[spans.length]
  let k = 0
  return Array.from({ length: segments + 1 }, (_, sample) => {
    if (sample === segments) return [lastZ, lastR]
    const z = points[0][0] + ((lastZ - points[0][0]) * sample) / segments
    while (k < spans.length - 1 && (z - points[k][0]) / spans[k] > 1) k++
    const h = spans[k]
    return [z, hermite(points[k][1], points[k + 1][1], h * slopes[k], h * slopes[k + 1], (z - points[k][0]) / h)]
  })
}

function monotoneSlopes(h: number[], secants: number[]): number[] {
  const last = h.length - 1
  if (last === 0) return [secants[0], secants[0]]
  const inner = secants.slice(1).map((after, k) => {
    if (secants[k] * after <= 0) return 0
    return (3 * (h[k] + h[k + 1])) / ((2 * h[k + 1] + h[k]) / secants[k] + (h[k + 1] + 2 * h[k]) / after)
  })
  const first = endSlope(h[0], h[1], secants[0], secants[1])
  return [first, ...inner, endSlope(h[last], h[last - 1], secants[last], secants[last - 1])]
}

function endSlope(span: number, nextSpan: number, secant: number, nextSecant: number): number {
  const slope = ((2 * span + nextSpan) * secant - span * nextSecant) / (span + nextSpan)
  if (Math.sign(slope) !== Math.sign(secant)) return 0
  return Math.sign(secant) !== Math.sign(nextSecant) && Math.abs(slope) > 3 * Math.abs(secant) ? 3 * secant : slope
}
