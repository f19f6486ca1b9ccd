export const [WIDTH, HEIGHT] = [800, 600]

/** Scene options for light like that of a three.js `MeshLambertMaterial`, with no shadows. */
export const PLAIN = { background: 'transparent', shadows: false, occlusion: false, gloss: false, antialias: false }

/** One of two renderers in a race. A frame ends when its pixels have been read back. */
export interface Side {
  readonly pixels: Uint8Array
  drawFrame(round: number): void
}

export function createSide(
  open: (canvas: HTMLCanvasElement) => (round: number) => void,
  context: 'webgl' | 'webgl2',
): Side {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT })
  const draw = open(canvas)
  const gl = canvas.getContext(context) as WebGLRenderingContext
  const pixels = new Uint8Array(4 * WIDTH * HEIGHT)
  return {
    pixels,
    drawFrame(round) {
      draw(round)
      gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels)
    },
  }
}

/** The shares of the pixels that each side covered in its last frame, and that both did. */
export function coverOf(ours: Side, baseline: Side): { ours: number; baseline: number; both: number } {
  const cover = { ours: 0, baseline: 0, both: 0 }
  const share = 1 / (WIDTH * HEIGHT)
  for (let alpha = 3; alpha < ours.pixels.length; alpha += 4) {
    if (ours.pixels[alpha]) cover.ours += share
    if (baseline.pixels[alpha]) cover.baseline += share
    if (ours.pixels[alpha] && baseline.pixels[alpha]) cover.both += share
  }
  return cover
}
