/** What a benchmark finds. Less is better for both figures. */
export interface Measurement {
  ours: number
  baseline: number
  unit: string
}

export interface Rounds {
  warmUp?: number
  rounds?: number
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

async function time(work: (round: number) => unknown, round: number): Promise<number> {
  const start = performance.now()
  const result = work(round)
  if (result instanceof Promise) await result
  return performance.now() - start
}

/** Median milliseconds of two pieces of work. They take turns, so that a busy spell of the machine slows both. */
export async function race(
  ours: (round: number) => unknown,
  baseline: (round: number) => unknown,
  { warmUp = 3, rounds = 11 }: Rounds = {},
): Promise<Measurement> {
  const ourTimes: number[] = []
  const baselineTimes: number[] = []
  for (let round = 0; round < warmUp + rounds; round++) {
    ourTimes.push(await time(ours, round))
    baselineTimes.push(await time(baseline, round))
  }
  return { ours: median(ourTimes.slice(warmUp)), baseline: median(baselineTimes.slice(warmUp)), unit: 'ms' }
}

/** Stops a benchmark whose two sides gave different answers. */
export function checkAgreement(what: string, ours: number, baseline: number, tolerance: number): void {
  if (Math.abs(ours - baseline) <= tolerance) return
  throw new Error(`The two sides disagree on ${what}: ours ${ours}, baseline ${baseline}.`)
}
