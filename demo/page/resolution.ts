import { openCanvas } from '../../src/render/gpu/context.ts'

/** Pixels that a software rasteriser draws while something moves. */
const DRAFT_PIXELS = 250_000
/** At rest it draws more pixels than are shown, which smooths edges for less than multisampling every frame would cost. */
const FINE_RATIO = 1.5

/** Whether WebGL runs on the processor. It throws where there is no WebGL at all. */
export function isSoftwareRasteriser(): boolean {
  const probe = openCanvas(document.createElement('canvas'), false, { onLost() {}, onRestored() {} })
  probe.release()
  return probe.isSoftware
}

/** Device pixels in a CSS pixel, for a software rasteriser. */
export function softwareRatio({ clientWidth, clientHeight }: HTMLElement, isFine: boolean): number {
  return isFine ? FINE_RATIO : Math.min(Math.max(Math.sqrt(DRAFT_PIXELS / (clientWidth * clientHeight)), 0.25), 1)
}
