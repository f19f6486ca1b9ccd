import type { mat4 } from 'gl-matrix'
import type { DefaultContext, DrawCommand, Regl } from 'regl'

interface FenceProps {
  worldToClip: mat4
}

const REACH = 1.2
const PICKETS = 12
/** A picket's triangles: metres along the fence, and up. */
const PICKET = [-0.05, 0, 0.05, 0, 0.05, 0.5, -0.05, 0, 0.05, 0.5, -0.05, 0.5, -0.05, 0.5, 0.05, 0.5, 0, 0.58]

/** The host's own drawing, which knows nothing of plants: red pickets around the plot. */
export function createFence(regl: Regl): DrawCommand<DefaultContext, FenceProps> {
  const corners: number[][] = []
  for (let picket = 0; picket < PICKETS; picket++) {
    for (const side of [-REACH, REACH]) {
      const [front, flank]: number[][][] = [[], []]
      for (let at = 0; at < PICKET.length; at += 2) {
        const along = REACH * ((2 * picket + 1) / PICKETS - 1) + PICKET[at]
        front.push([along, side, PICKET[at + 1], 1])
        flank.push([side, along, PICKET[at + 1], 0.8])
      }
      corners.push(...front, ...flank)
    }
  }
  return regl({
    vert: `
      attribute vec4 corner;
      uniform mat4 worldToClip;
      varying float shade;
      void main() {
        shade = corner.w;
        gl_Position = worldToClip * vec4(corner.xyz, 1.0);
      }`,
    frag: `
      precision mediump float;
      varying float shade;
      void main() {
        gl_FragColor = vec4(shade * vec3(0.72, 0.25, 0.2), 1.0);
      }`,
    attributes: { corner: corners },
    uniforms: { worldToClip: regl.prop<FenceProps, 'worldToClip'>('worldToClip') },
    count: corners.length,
  })
}
