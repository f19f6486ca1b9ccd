import type { DrawConfig } from 'regl'
import { opacityOf } from '../color/painter.ts'
import { toLinear } from '../color/parse-color.ts'
import { DEPTH_FRAGMENT, EDGE_FRAGMENT, LIT_FRAGMENT, PICK_FRAGMENT } from '../shaders/organ-fragment.ts'
import { ORGAN_VERTEX } from '../shaders/organ-vertex.ts'
import type { StagedBatch } from '../stage/stage.ts'
import type { BatchTextures } from './batch-textures.ts'
import { type Primitive, VERTEX_SIZE } from './mesh-pack.ts'
import {
  commandOf,
  type Gpu,
  OVER,
  type Program,
  type Props,
  propNamed,
  type Resource,
  resourceOf,
} from './resources.ts'
import type { Shot } from './shot.ts'
import { texturesOf } from './stage-textures.ts'

/** One way of drawing organs. */
export interface Pass extends Program {
  readonly primitive: Primitive
  readonly defines: readonly string[]
  /** The organs that it draws, by their alpha. */
  readonly alphaRange: readonly [above: number, below: number]
}

const OWN_UNIFORMS = (
  'grid poses previousPoses feet colors vertexColors vertexGrid extent slots materialColor specular transmission ' +
  'highlightedSlot firstCode'
).split(' ')

const NEARLY_OPAQUE = 0.998
const ALL = [0, 2] as const
/** The most packs in one draw. */
const MOST_PACKS = 4096
/** Light that has crossed a leaf is yellower than light that it has reflected. */
const LEAF_TRANSMISSION = [1.05, 0.72, 0.16]
const NO_TRANSMISSION = [0, 0, 0]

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
}

/** Draws the organs that a pass is for. `defines` switch on effects whose uniforms the frame holds. */
export function drawOrgans(gpu: Gpu, shot: Shot, pass: Pass, defines: readonly string[] = []): void {
  const drawsOfVariant = new Map<string, Props[]>()
  let firstCode = 1
  for (const [batch, textures] of texturesOf(gpu, shot.stage)) {
    const isWanted =
      (batch.hasOpaque && pass.alphaRange[1] > 1) || (batch.hasTranslucent && pass.alphaRange[0] < NEARLY_OPAQUE)
    if (isWanted) {
      const props: Props = { firstCode }
      const variant = describeBatch(shot, batch, textures, props).join()
      if (pass.defines.includes('LIT')) describeSurface(shot, batch, textures, props)
      const draws = drawsOfVariant.get(variant) ?? []
      drawsOfVariant.set(variant, draws)
      addDraws(draws, textures, pass.primitive, props, 0, batch.count)
    }
    firstCode += batch.count
  }
  gpu.frame.alphaRange = pass.alphaRange
  for (const [variant, draws] of drawsOfVariant) {
    commandOf(gpu, pass, [...pass.defines, ...defines, ...variant.split(',').filter(Boolean)])(draws)
  }
}

/** Fills in the uniforms that place a batch's organs, and returns the switches that they need. */
function describeBatch(
  { stage, scene, blend }: Shot,
  batch: StagedBatch,
  textures: BatchTextures,
  props: Props,
): string[] {
  const { bounds, material, positions } = batch.mesh
  const defines = batch.hasCurves ? ['CURVED'] : []
  if (batch.isPlain) defines.push('PLAIN')
  if (batch.isPlain && !batch.colors && scene.highlight === undefined) defines.push('ONE_COLOR')
  props.vertices = textures.pack.vertices
  props.grid = textures.grid
  props.poses = textures.poses(stage.revision)
  props.extent = [bounds.min[0], bounds.max[0] - bounds.min[0]]
  props.materialColor = [material.diffuse[0], material.diffuse[1], material.diffuse[2], opacityOf(batch.mesh)]
  if (batch.previous && blend < 1) {
    defines.push('GROWING')
    props.previousPoses = textures.previousPoses(stage.revision)
  }
  if (scene.wind > 0) {
    defines.push('WIND')
    props.feet = textures.feet(stage.revision)
  }
  if (batch.colors) {
    defines.push('PAINTED')
    props.colors = textures.colors()
  }
  if (batch.vertexColors) {
    defines.push('VERTEX_COLORS')
    props.vertexColors = textures.vertexColors()
    props.vertexGrid = [positions.length / 3, textures.vertexColors().height]
  }
  return defines
}

function describeSurface({ stage, scene }: Shot, batch: StagedBatch, { pack }: BatchTextures, props: Props): void {
  const { specular, shininess } = batch.mesh.material
  // Files give Phong highlights that are far too strong for linear light; every leaf has a little from its wax.
  const strength = 0.05 + 0.1 * Math.max(...toLinear(specular))
  props.specular = [strength, strength, strength, Math.min(Math.max(3 * shininess, 24), 200)]
  props.transmission = scene.translucency && pack.isThin && !stage.legend ? LEAF_TRANSMISSION : NO_TRANSMISSION
  props.highlightedSlot = scene.highlight === undefined ? -1 : batch.nodes.indexOf(scene.highlight)
}

/** Covers a run of slots with whole packs, then with the part of a pack that is left. */
function addDraws(
  draws: Props[],
  { pack }: BatchTextures,
  primitive: Primitive,
  props: Props,
  first: number,
  end: number,
): void {
  const { elements, perOrgan } = pack.indices(primitive)
  for (let slot = first; slot < end; ) {
    const organs = Math.min(pack.organs, end - slot)
    const instances = Math.min(Math.floor((end - slot) / organs), MOST_PACKS)
    draws.push({ ...props, elements, count: organs * perOrgan, instances, slots: [slot, organs] })
    slot += instances * organs
  }
}
