import type { DrawConfig } from 'regl'
import { IMPOSTOR_COLOR_FRAGMENT, IMPOSTOR_SHAPE_FRAGMENT } from '../shaders/impostor.ts'
import { DEPTH_FRAGMENT, EDGE_FRAGMENT, LIT_FRAGMENT, PICK_FRAGMENT } from '../shaders/organ-fragment.ts'
import { ORGAN_VERTEX } from '../shaders/organ-vertex.ts'
import { type Primitive, VERTEX_SIZE } from './mesh-pack.ts'
import { type Gpu, OVER, type Program, propNamed, type Resource, resourceOf } from './resources.ts'

/** One way of drawing organs. */
export interface Pass extends Program {
  readonly primitive: Primitive
  readonly defines: readonly string[]
  /** The organs that it draws, by their alpha. */
  readonly alphaRange: readonly [above: number, below: number]
}

const OWN_UNIFORMS = (
  'grid poses previousPoses feet colors vertexColors vertexGrid extent slots materialColor specular transmission ' +
  'highlightedSlot firstCode meshCentre widthAxes'
).split(' ')

export const NEARLY_OPAQUE = 0.998
const ALL = [0, 2] as const
/** The most packs in one draw. */
export const MOST_PACKS = 4096

const createPackNumbers = ({ regl }: Gpu): Resource =>
  regl.buffer(Float32Array.from({ length: MOST_PACKS }, (_, pack) => pack))

function definePass(name: string, fragment: string, pass: Partial<Pass>, state: DrawConfig): Pass {
  const primitive = pass.primitive ?? 'triangles'
  const vertices = (gpu: Gpu, offset: number): object => ({
    buffer: propNamed(gpu, 'vertices'),
    offset,
    stride: 4 * VERTEX_SIZE,
  })
  return {
    name,
    vertex: ORGAN_VERTEX,
    fragment,
    ownUniforms: OWN_UNIFORMS,
    primitive,
    defines: pass.defines ?? [],
    alphaRange: pass.alphaRange ?? ALL,
    state: (gpu) => ({
      attributes: {
        packPosition: vertices(gpu, 0),
        packNormal: vertices(gpu, 16),
        pack: { buffer: resourceOf(gpu, createPackNumbers), divisor: 1 },
      },
      primitive,
      elements: propNamed(gpu, 'elements'),
      count: propNamed(gpu, 'count'),
      instances: propNamed(gpu, 'instances'),
      ...state,
    }),
  }
}

const pushedBack = (factor: number, units: number): DrawConfig => ({
  polygonOffset: { enable: true, offset: { factor, units } },
})
const BLENDED: DrawConfig = { blend: OVER, depth: { enable: true, mask: false, func: 'lequal' } }
const LIT_OPAQUE = { defines: ['LIT'], alphaRange: [NEARLY_OPAQUE, 2] } as const

export const PASSES = {
  opaque: definePass('opaque', LIT_FRAGMENT, LIT_OPAQUE, {}),
  /** Leaves room in depth for edges to be drawn on the faces. */
  underEdges: definePass('under edges', LIT_FRAGMENT, LIT_OPAQUE, pushedBack(1, 2)),
  translucent: definePass('translucent', LIT_FRAGMENT, { defines: ['LIT'], alphaRange: [0, NEARLY_OPAQUE] }, BLENDED),
  edges: definePass('edges', EDGE_FRAGMENT, { primitive: 'lines' }, BLENDED),
  /** The offset keeps a surface from shading itself. */
  depth: definePass('depth', DEPTH_FRAGMENT, {}, { ...pushedBack(2.2, 8), colorMask: [false, false, false, false] }),
  pick: definePass('pick', PICK_FRAGMENT, { defines: ['PICK'] }, { dither: false }),
  impostorColor: definePass('impostor colour', IMPOSTOR_COLOR_FRAGMENT, { defines: ['LIT'] }, { dither: false }),
  impostorShape: definePass('impostor shape', IMPOSTOR_SHAPE_FRAGMENT, { defines: ['LIT'] }, { dither: false }),
}
