/** Rises from 0 at `start` to 1 at `end` along an S-shaped curve, like the growth of most organs. */
export function ramp(value: number, start: number, end: number): number {
  const share = (value - start) / (end - start)
  return share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share)
}
