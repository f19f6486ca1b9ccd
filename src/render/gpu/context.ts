import createRegl, { type Regl } from 'regl'
import { PhytomerError } from '../../error.ts'
import { destroyCommand } from './resources.ts'

const REQUIRED = ['ANGLE_instanced_arrays', 'OES_texture_float', 'OES_element_index_uint']
export const DEPTH_TEXTURE = 'WEBGL_depth_texture'

/** What a regl context of your own must be created with, as its `extensions`, for plants to be drawn into it. */
export const REGL_EXTENSIONS: readonly string[] = Object.freeze([...REQUIRED, DEPTH_TEXTURE])

/** A WebGL context that may be lost and come back. */
export interface Context {
  readonly isHost: boolean
  readonly isSoftware: boolean
  /** Undefined while the context is lost. */
  current(): Regl | undefined
  release(): void
}

export interface ContextListeners {
  /** Everything made in the context is gone. */
  onLost(): void
  onRestored(): void
}

function isSoftware(gl: WebGLRenderingContext): boolean {
  const info = gl.getExtension('WEBGL_debug_renderer_info')
  return /swiftshader|llvmpipe|software|basic render/i.test(
    gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
  )
}

export function openCanvas(canvas: HTMLCanvasElement, antialias: boolean, listeners: ContextListeners): Context {
  if (typeof canvas?.getContext !== 'function') {
    throw new PhytomerError(
      'bad-target',
      `Plants are drawn on a canvas or into a regl context, not on ${String(canvas)}.`,
    )
  }
  const gl = canvas.getContext('webgl', { antialias, powerPreference: 'high-performance' })
  const lacking = gl?.isContextLost() ? [] : REQUIRED.filter((name) => !gl?.getExtension(name))
  if (!gl || lacking.length > 0) {
    const cause = gl ? `This browser's WebGL lacks ${lacking.join(' and ')}` : 'WebGL is not available on this canvas'
    throw new PhytomerError(
      'no-webgl',
      `${cause}, so plants cannot be drawn. Turn on graphics acceleration in the browser's settings, or try another browser.`,
    )
  }
  const start = (): Regl => createRegl({ gl, extensions: REQUIRED, optionalExtensions: [DEPTH_TEXTURE] })
  const listening = new AbortController()
  let regl: Regl | undefined
  const stop = (): void => {
    regl?.destroy()
    regl = undefined
  }
  const onLost = (event: Event): void => {
    // Without this the browser never restores the context.
    event.preventDefault()
    listeners.onLost()
    stop()
  }
  canvas.addEventListener('webglcontextlost', onLost, { signal: listening.signal })
  canvas.addEventListener('webglcontextrestored', listeners.onRestored, { signal: listening.signal })
  return {
    isHost: false,
    isSoftware: isSoftware(gl),
    current() {
      if (gl.isContextLost()) return undefined
      regl ??= start()
      return regl
    },
    release() {
      listening.abort()
      stop()
    },
  }
}

/**
 * regl 2.1 restores the divisors of attributes through the lost context's extension, which does nothing, and then
 * believes them set. Binding plain attributes in the three places that organs use makes it right again.
 */
function forgetDivisors(regl: Regl): void {
  const buffer = regl.buffer(4)
  const command = regl({
    vert: 'attribute float a, b, c; void main() { gl_Position = vec4(a, b, c, 1.0); }',
    frag: 'void main() { gl_FragColor = vec4(0.0); }',
    attributes: { a: () => buffer, b: () => buffer, c: () => buffer },
    count: 0,
  })
  command()
  destroyCommand(command)
  buffer.destroy()
}

export function borrowContext(regl: Regl, listeners: ContextListeners): Context {
  const lacking = REQUIRED.filter((name) => !regl.hasExtension(name))
  if (lacking.length > 0) {
    throw new PhytomerError(
      'no-webgl',
      `The regl context lacks ${lacking.join(' and ')}. Create it with { extensions: [...REGL_EXTENSIONS] }.`,
    )
  }
  const onRestored = (): void => {
    forgetDivisors(regl)
    listeners.onRestored()
  }
  const subscriptions = [regl.on('lost', listeners.onLost), regl.on('restore', onRestored)]
  return {
    isHost: true,
    isSoftware: isSoftware(regl._gl),
    current: () => (regl._gl.isContextLost() ? undefined : regl),
    release() {
      for (const subscription of subscriptions) subscription.cancel()
    },
  }
}
