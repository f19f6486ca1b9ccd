import type { Exchange } from '../scattering.ts'

/** How often two receivers are neighbours along a ray of the sky: a hash table with open addressing. */
export interface Links {
  size: number
  /** Two numbers a slot: the lesser receiver and the greater, or −1 in a free slot. */
  pairs: Int32Array
  counts: Float64Array
  /** By receiver: its hits over all sectors. */
  readonly hits: Float64Array
}

const FIRST_SLOTS = 1 << 10

export function createLinks(receivers: number): Links {
  return {
    size: 0,
    pairs: new Int32Array(2 * FIRST_SLOTS).fill(-1),
    counts: new Float64Array(FIRST_SLOTS),
    hits: new Float64Array(receivers),
  }
}

export function countLink(links: Links, a: number, b: number, times = 1): void {
  const lesser = Math.min(a, b)
  const greater = Math.max(a, b)
  const { pairs, counts } = links
  const mask = counts.length - 1
  const hash = Math.imul(Math.imul(lesser, 0x9e3779b1) ^ greater, 0x85ebca6b)
  let slot = (hash ^ (hash >>> 15)) & mask
  while (pairs[2 * slot] !== -1 && (pairs[2 * slot] !== lesser || pairs[2 * slot + 1] !== greater))
    slot = (slot + 1) & mask
  counts[slot] += times
  if (pairs[2 * slot] !== -1) return
  pairs[2 * slot] = lesser
  pairs[2 * slot + 1] = greater
  if (2 * ++links.size > counts.length) grow(links)
}

function grow(links: Links): void {
  const { pairs, counts } = links
  links.pairs = new Int32Array(2 * pairs.length).fill(-1)
  links.counts = new Float64Array(2 * counts.length)
  links.size = 0
  for (let slot = 0; slot < counts.length; slot++) {
    if (counts[slot] > 0) countLink(links, pairs[2 * slot], pairs[2 * slot + 1], counts[slot])
  }
}

/** A receiver sends equal parts from each of its hits, half up the ray and half down. A part with no neighbour escapes. */
export function linkExchange({ pairs, counts, hits }: Links, area: Float64Array): Exchange {
  const part = new Float64Array(hits.length)
  const openEnds = hits.map((count) => 2 * count)
  counts.forEach((count, slot) => {
    if (count === 0) return
    openEnds[pairs[2 * slot]] -= count
    openEnds[pairs[2 * slot + 1]] -= count
  })
  return (sent, received) => {
    let escaped = 0
    for (let at = 0; at < hits.length; at++) {
      part[at] = hits[at] > 0 ? sent[at] / (2 * hits[at]) : 0
      escaped += hits[at] > 0 ? part[at] * openEnds[at] : sent[at]
    }
    received.fill(0)
    for (let slot = 0; slot < counts.length; slot++) {
      if (counts[slot] === 0) continue
      received[pairs[2 * slot]] += counts[slot] * part[pairs[2 * slot + 1]]
      received[pairs[2 * slot + 1]] += counts[slot] * part[pairs[2 * slot]]
    }
    for (let at = 0; at < hits.length; at++) received[at] = area[at] > 0 ? received[at] / area[at] : 0
    return escaped
  }
}
