/** A colour part of the way from one 0xRRGGBB to another. */
export function blendColors(from: number, to: number, share: number): number {
  let color = 0
  for (let shift = 0; shift <= 16; shift += 8) {
    const start = (from >> shift) & 255
    color |= Math.round(start + share * (((to >> shift) & 255) - start)) << shift
  }
  return color
}
