import type { Buffer, DrawConfig } from 'regl'
import { axesOf } from '../camera/camera.ts'
import { CARD_SIZE } from '../detail/cards.ts'
import { CARD_DEPTH_FRAGMENT, CARD_FRAGMENT, CARD_VERTEX } from '../shaders/impostor.ts'
import { specularOf, transmissionOf } from './organ-surface.ts'
import { commandOf, type Gpu, type Program, propNamed, type Resource, resourceOf } from './resources.ts'
import type { Shot } from './shot.ts'
import { TexelList } from './texel-list.ts'

interface CardBuffers extends Resource {
  readonly texels: TexelList
  /** Six vertices a card: its corner, from −1 to 1, and its number. An instance for each would cost far more. */
  readonly corners: Buffer
  room: number
}

const CORNERS = [-1, -1, 1, -1, 1, 1, -1, -1, 1, 1, -1, 1]

function createCardBuffers({ regl }: Gpu): CardBuffers {
  const [texels, corners] = [new TexelList(regl), regl.buffer({ type: 'float', length: 12 })]
  const destroy = (): void => {
    texels.destroy()
    corners.destroy()
  }
  return { texels, corners, room: 0, destroy }
}

function defineCards(name: string, fragment: string, state: DrawConfig): Program {
  const geometry = (gpu: Gpu): object => ({
    attributes: { cardCorner: resourceOf(gpu, createCardBuffers).corners },
    elements: null,
    count: propNamed(gpu, 'count'),
    instances: -1,
  })
  return { name, vertex: CARD_VERTEX, fragment, state: (gpu) => ({ ...geometry(gpu), ...state }) }
}

const LIT = defineCards('cards', CARD_FRAGMENT, {})
const DEPTH = defineCards('card depth', CARD_DEPTH_FRAGMENT, { colorMask: [false, false, false, false] })

/** Draws impostors in the light of the frame. They all have the highlights of the commonest organ. */
export function drawCards(gpu: Gpu, shot: Shot, cards: Float32Array, effects: readonly string[]): void {
  if (cards.length === 0) return
  const { mesh } = shot.stage.batches.reduce((most, batch) => (batch.count > most.count ? batch : most))
  Object.assign(gpu.frame, { specular: specularOf(mesh), transmission: transmissionOf(shot, true) })
  draw(gpu, shot, cards, LIT, effects)
}

/** Draws impostors into a shadow map: at the depth of each leaf where the GPU allows it, and otherwise flat. */
export function drawCardDepths(gpu: Gpu, shot: Shot, cards: Float32Array): void {
  if (cards.length === 0) return
  gpu.frame.towardsSun = axesOf(shot.scene.sun).back
  draw(gpu, shot, cards, DEPTH, gpu.regl._gl.getExtension('EXT_frag_depth') ? ['LEAF_DEPTHS'] : [])
}

function draw(gpu: Gpu, { scene }: Shot, cards: Float32Array, program: Program, defines: readonly string[]): void {
  const buffers = resourceOf(gpu, createCardBuffers)
  const count = cards.length / CARD_SIZE
  if (count > buffers.room) {
    buffers.room = 2 ** Math.ceil(Math.log2(count))
    const numberAt = (_: unknown, at: number): number =>
      at % 3 === 2 ? Math.floor(at / 18) : CORNERS[2 * (Math.floor(at / 3) % 6) + (at % 3)]
    buffers.corners(Float32Array.from({ length: 18 * buffers.room }, numberAt))
  }
  buffers.texels.write(cards)
  Object.assign(gpu.frame, { cards: buffers.texels.texture, cardRows: buffers.texels.texture.height })
  commandOf(gpu, program, scene.wind > 0 ? [...defines, 'WIND'] : defines)({ count: 6 * count })
}
