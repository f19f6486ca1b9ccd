import type { Receivers } from './receivers.ts'
import type { Settings } from './settings.ts'
import { BANDS } from './variables.ts'

/**
 * Carries one order of scattered light. From the power that each receiver sends, it writes the flux that each gets, and
 * returns the power that leaves the scene.
 */
export type Exchange = (sent: Float64Array, received: Float64Array) => number

/** Ends a scene of perfect mirrors. */
const MOST_ORDERS = 1000

/** Power that the scene does not keep, for a flux of 1 above it. */
export type Escaped = Record<(typeof BANDS)[number], number>

/** Writes what each receiver scatters of a flux, and returns the sum. */
function send({ groups, area }: Receivers, band: keyof Escaped, flux: Float64Array, sent?: Float64Array): number {
  let sum = 0
  for (const { start, end, optics } of groups) {
    const share = optics[band]
    for (let at = start; at < end; at++) {
      const power = share * flux[at] * area[at]
      if (sent) sent[at] = power
      sum += power
    }
  }
  return sum
}

export function powerOf({ count, area }: Receivers, flux: Float64Array): number {
  let power = 0
  for (let at = 0; at < count; at++) power += flux[at] * area[at]
  return power
}

/** Adds up the orders of scattering into each band's reading. What the last order would send on counts as escaped. */
export function scatter(receivers: Receivers, settings: Settings, exchange: Exchange): Escaped {
  const { count, first, sent, order } = receivers
  const enough = settings.scatteringTolerance * powerOf(receivers, first)
  const escaped: Escaped = { PAR: 0, NIR: 0 }
  for (const band of BANDS) {
    const total = receivers[band]
    order.set(first.subarray(0, count))
    total.set(first.subarray(0, count))
    for (let round = 0; round < MOST_ORDERS && (round === 0 || powerOf(receivers, order) > enough); round++) {
      send(receivers, band, order, sent)
      escaped[band] += exchange(sent, order)
      for (let at = 0; at < count; at++) total[at] += order[at]
    }
    escaped[band] += send(receivers, band, order)
  }
  return escaped
}

/** With no scattering, all that is not absorbed at once is lost. */
export function escapedAtOnce(receivers: Receivers): Escaped {
  return { PAR: send(receivers, 'PAR', receivers.first), NIR: send(receivers, 'NIR', receivers.first) }
}
