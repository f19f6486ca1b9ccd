import type { BoundingBox, ClearOptions, DrawCommand, Framebuffer2D } from 'regl'
import { type Gpu, propNamed, type Resource, resourceOf } from './resources.ts'

/** A scope that undoes whatever of a host's state would spoil a pass into a framebuffer of our own. */
function createScope(gpu: Gpu): Resource & { enter: DrawCommand } {
  const enter = gpu.regl({
    framebuffer: propNamed(gpu, 'framebuffer'),
    viewport: propNamed(gpu, 'area'),
    scissor: { enable: propNamed(gpu, 'isPart'), box: propNamed(gpu, 'area') },
    stencil: { enable: false },
    colorMask: [true, true, true, true],
    depth: { mask: true, range: [0, 1] },
  })
  return { enter, destroy() {} }
}

/** Clears a framebuffer, or an area of it, and draws there. */
export function drawOffscreen(
  gpu: Gpu,
  framebuffer: Framebuffer2D,
  clear: ClearOptions,
  draw: () => void,
  area?: BoundingBox,
): void {
  resourceOf(gpu, createScope).enter({ framebuffer, area: area ?? { x: 0, y: 0 }, isPart: area !== undefined }, () => {
    gpu.regl.clear(clear)
    draw()
  })
}
