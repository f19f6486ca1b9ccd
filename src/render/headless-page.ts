import { PhytomerError } from '../error.ts'
import { FRAMING_OPTIONS, type FramingOptions } from './camera/framing.ts'
import { simplifierReady } from './detail/mesh-levels.ts'
import { createRenderer } from './renderer.ts'
import { optionsNamed, SCENE_OPTIONS, type SceneOptions } from './scene-options.ts'
import type { Snapshot } from './snapshot/snapshot.ts'

/** What Node asks a headless page to draw: a snapshot or an SVG document. */
export interface PictureRequest {
  subject: Snapshot | string
  width: number
  height: number
  options: SceneOptions & FramingOptions
}

/** A PNG in base 64, or why there is none. */
export type PictureReply = { png: string } | { code: string; message: string }

/** How a typed array travels in JSON. */
export interface EncodedArray {
  typedArray: string
  base64: string
}

const ARRAYS: Record<string, new (buffer: ArrayBuffer) => unknown> = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Uint8Array,
}

/** Pictures of up to this many pixels are drawn at twice their size and reduced, which keeps thin stems whole. */
const MOST_SUPERSAMPLED = 2_500_000
/** The colour bar has its usual size in a picture of this height, and grows with a taller one. */
const USUAL_HEIGHT = 750
/** In degrees. A long lens keeps the proportions of a diagram or a gallery. */
const FIGURE_FIELD_OF_VIEW = 8

const pieces: string[] = []

/** Takes in the next piece of a request's JSON. */
export function receive(piece: string): void {
  pieces.push(piece)
}

/** Draws the request that has been received. */
export async function reply(): Promise<PictureReply> {
  const request: PictureRequest = JSON.parse(pieces.splice(0).join(''), decodeArray)
  await simplifierReady
  try {
    const { subject, width, height } = request
    const drawn = typeof subject === 'string' ? await drawSvg(subject) : drawSnapshot(subject, request)
    const canvas = Object.assign(document.createElement('canvas'), { width, height })
    canvas.getContext('2d', { willReadFrequently: true })?.drawImage(drawn, 0, 0, width, height)
    return { png: canvas.toDataURL('image/png').split(',')[1] }
  } catch (error) {
    if (error instanceof PhytomerError) return { code: error.code, message: error.message }
    throw error
  }
}

function decodeArray(_key: string, value: Partial<EncodedArray> | null): unknown {
  if (typeof value?.typedArray !== 'string' || typeof value.base64 !== 'string') return value
  const text = atob(value.base64)
  const bytes = new Uint8Array(text.length)
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
  return new ARRAYS[value.typedArray](bytes.buffer)
}

async function drawSvg(svg: string): Promise<CanvasImageSource> {
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }))
  await image.decode()
  return image
}

function drawSnapshot(snapshot: Snapshot, { width, height, options }: PictureRequest): CanvasImageSource {
  const factor =
    options.quality !== 'low' && width * height <= MOST_SUPERSAMPLED && Math.max(width, height) <= 4096 ? 2 : 1
  const canvas = Object.assign(document.createElement('canvas'), { width: factor * width, height: factor * height })
  const pixelRatio = factor * Math.max(1, Math.min(width, height) / USUAL_HEIGHT)
  const sun = { azimuth: (options.azimuth ?? snapshot.figure?.azimuth ?? -60) - 65, elevation: 50 }
  const renderer = createRenderer(canvas, {
    quality: 'high',
    sun,
    ...optionsNamed(options, SCENE_OPTIONS),
    pixelRatio: Math.min(pixelRatio, 16),
  })
  const gl = canvas.getContext('webgl') as WebGLRenderingContext
  if (gl.drawingBufferWidth < canvas.width || gl.drawingBufferHeight < canvas.height) {
    throw new PhytomerError(
      'too-large',
      `The browser cannot draw ${width} × ${height} pixels. Ask for a smaller picture.`,
    )
  }
  // A camera that has been moved is not framed by `show`, which spares doing so twice.
  renderer.camera.distance = 1
  if (snapshot.figure) renderer.camera.fieldOfView = FIGURE_FIELD_OF_VIEW
  renderer.show(snapshot)
  renderer.frame(optionsNamed(options, FRAMING_OPTIONS))
  renderer.draw({ time: 0 })
  gl.finish()
  if (gl.isContextLost())
    throw new PhytomerError('too-large', 'The browser ran out of graphics memory. Draw fewer plants.')
  return canvas
}
