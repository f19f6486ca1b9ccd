/** A colour part of the way from one 0xRRGGBB to another. */
export function blendColors(from: number, to: number, share: number): number {
  if (share <= 0) return from
  if (share >= 1) return to
  const weight = (256 * share) | 0
  // Red and blue are far enough apart to be weighed in one product.
  const redAndBlue = ((from & 0xff00ff) * (256 - weight) + (to & 0xff00ff) * weight) >>> 8
  const green = ((from & 0xff00) * (256 - weight) + (to & 0xff00) * weight) >>> 8
  return (redAndBlue & 0xff00ff) | (green & 0xff00)
}
