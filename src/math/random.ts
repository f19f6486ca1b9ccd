/** A stream of numbers, uniform on [0, 1). */
export type Random = () => number

/** Scrambles 32 bits so that neighbouring inputs give unrelated outputs (the finaliser of MurmurHash3). */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}

/** The seed of an independent stream, from a seed and a whole number that names the stream. */
export function deriveSeed(seed: number, key: number): number {
  return scramble((scramble(seed | 0) + Math.imul(key | 0, 0x9e3779b9) + 0x7f4a7c15) | 0)
}

/** Draw number `count` of a stream. It keeps no state, so a run can be split between threads or resumed anywhere. */
export function randomAt(seed: number, count: number): number {
  return (deriveSeed(seed, count) >>> 0) / 2 ** 32
}

/** A stream that gives the same numbers for the same whole-number seed, on every machine. */
export function createRandom(seed: number): Random {
  let count = 0
  return () => randomAt(seed, count++)
}
