import type { ClearOptions, DrawCommand, Framebuffer2D } from 'regl'
import { type Gpu, propNamed, type Resource, resourceOf } from './resources.ts'

/** A scope that undoes whatever of a host's state would spoil a pass into a framebuffer of our own. */
function createScope(gpu: Gpu): Resource & { enter: DrawCommand } {
  const enter = gpu.regl({
    framebuffer: propNamed(gpu, 'framebuffer'),
    viewport: { x: 0, y: 0 },
    scissor: { enable: false },
    stencil: { enable: false },
    colorMask: [true, true, true, true],
    depth: { mask: true, range: [0, 1] },
  })
  return { enter, destroy() {} }
}

export function drawOffscreen(gpu: Gpu, framebuffer: Framebuffer2D, clear: ClearOptions, draw: () => void): void {
  resourceOf(gpu, createScope).enter({ framebuffer }, () => {
    gpu.regl.clear(clear)
    draw()
  })
}
