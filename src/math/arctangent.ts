/** `Math.atan2` to within 2 × 10⁻⁸, with no call out of compiled code (Abramowitz and Stegun 1964, formula 4.4.49). */
export function roughAtan2(y: number, x: number): number {
  const across = Math.abs(y)
  const along = Math.abs(x)
  const ratio = across > along ? along / across : across / (along || 1)
  const s = ratio * ratio
  const high = 0.1065626393 + s * (-0.07528964 + s * (0.0429096138 + s * (-0.0161657367 + s * 0.0028662257)))
  const least = ratio * (1 + s * (-0.3333314528 + s * (0.1999355085 + s * (-0.1420889944 + s * high))))
  const acute = across > along ? Math.PI / 2 - least : least
  const angle = x < 0 ? Math.PI - acute : acute
  return y < 0 ? -angle : angle
}
