import type { PictureSize } from './gpu/overlay.ts'

/** Gives a canvas a pixel for each device pixel that the page shows of it. One that is not on show keeps its size. */
export function fitCanvas(canvas: HTMLCanvasElement, ratio: number): PictureSize {
  const { clientWidth: width, clientHeight: height } = canvas
  if (!width || !height) return { width: (canvas.width || 1) / ratio, height: (canvas.height || 1) / ratio, ratio }
  const pixels = [width, height].map((side) => Math.max(1, Math.round(side * ratio)))
  if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) {
    canvas.width = pixels[0]
    canvas.height = pixels[1]
    // A canvas that no style sizes takes the size of its pixels, and would grow with every frame.
    if (Math.abs(canvas.clientWidth - width) > 1) canvas.style.width = `${width}px`
    if (Math.abs(canvas.clientHeight - height) > 1) canvas.style.height = `${height}px`
  }
  return { width, height, ratio }
}
