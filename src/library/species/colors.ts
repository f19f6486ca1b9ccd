/** A colour part of the way from one 0xRRGGBB to another. */
export function blendColors(from: number, to: number, share: number): number {
  return weighColors(from, to, (256 * share) | 0)
}

/** The same with a `weight` in 256ths, for branches that are seldom taken: a fraction would be put on the heap to be passed. */
export function weighColors(from: number, to: number, weight: number): number {
  if (weight <= 0) return from
  if (weight >= 256) return to
  // Red and blue are far enough apart to be weighed in one product.
  const redAndBlue = ((from & 0xff00ff) * (256 - weight) + (to & 0xff00ff) * weight) >>> 8
  const green = ((from & 0xff00) * (256 - weight) + (to & 0xff00) * weight) >>> 8
  return (redAndBlue & 0xff00ff) | (green & 0xff00)
}
