import type { DrawCommand, DrawConfig, Regl } from 'regl'
import { withDefines } from '../shaders/pieces.ts'

export interface Resource {
  destroy(): void
}

/** Values by the name that a shader or a command has for them. */
export type Props = Record<string, unknown>

/** A shader pair and the fixed state that it is drawn with. */
export interface Program {
  readonly name: string
  readonly vertex: string
  readonly fragment: string
  /** Uniforms that change from draw to draw within one call; the others are those of the frame. */
  readonly ownUniforms?: readonly string[]
  state(gpu: Gpu): DrawConfig
}

/** Everything that a renderer has made in one context. */
export interface Gpu {
  readonly regl: Regl
  /** Whether the context is another program's, with a scene of its own in the depth buffer. */
  readonly isHost: boolean
  /** The uniforms that all draws of a pass share. */
  readonly frame: Props
  readonly commands: Map<string, DrawCommand>
  readonly kept: Map<(gpu: Gpu) => Resource, Resource>
}

export function createGpu(regl: Regl, isHost: boolean): Gpu {
  return { regl, isHost, frame: {}, commands: new Map(), kept: new Map() }
}

/** A resource that is made on first use and lasts as long as the renderer. The function that makes it is its key. */
export function resourceOf<Kept extends Resource>(gpu: Gpu, create: (gpu: Gpu) => Kept): Kept {
  if (!gpu.kept.has(create)) gpu.kept.set(create, create(gpu))
  return gpu.kept.get(create) as Kept
}

export function destroyGpu({ commands, kept }: Gpu): void {
  for (const resource of kept.values()) resource.destroy()
  for (const command of commands.values()) destroyCommand(command)
}

/** regl gives commands a destroy method, which its types leave out. */
export function destroyCommand(command: DrawCommand): void {
  ;(command as DrawCommand & Resource).destroy()
}

/** Blends premultiplied colours over what is there. */
export const OVER: DrawConfig['blend'] = { enable: true, equation: 'add', func: { src: 1, dst: 'one minus src alpha' } }

/** regl commands inherit whatever they do not set from the scope that they are called in, which may be a host's. */
const NEUTRAL: DrawConfig = {
  blend: { enable: false },
  cull: { enable: false },
  frontFace: 'ccw',
  depth: { enable: true, mask: true, func: 'lequal' },
  polygonOffset: { enable: false },
  primitive: 'triangles',
  offset: 0,
}

/** The command of a program with some switches defined, compiled on first use. */
export function commandOf(gpu: Gpu, program: Program, defines: readonly string[] = []): DrawCommand {
  const key = `${program.name} ${defines.join()}`
  let command = gpu.commands.get(key)
  if (!command) {
    const names = [...(program.vertex + program.fragment).matchAll(/^uniform \w+ (\w+);/gm)].map((match) => match[1])
    const sourceOf = (name: string): unknown =>
      program.ownUniforms?.includes(name) ? propNamed(gpu, name) : () => gpu.frame[name]
    command = gpu.regl({
      ...NEUTRAL,
      vert: withDefines(defines, program.vertex),
      frag: withDefines(defines, program.fragment),
      uniforms: Object.fromEntries(names.map((name) => [name, sourceOf(name)])),
      ...program.state(gpu),
    })
    gpu.commands.set(key, command)
  }
  return command
}

/** Stands in a command for a value that each draw brings. */
export function propNamed({ regl }: Gpu, name: string): never {
  return regl.prop<Props, string>(name) as never
}

const createCorners = ({ regl }: Gpu): Resource => regl.buffer([-1, -1, 1, -1, 1, 1, -1, -1, 1, 1, -1, 1])

/** The geometry of a command that draws one rectangle, from (−1, −1) to (1, 1) in its attribute `corner`. */
export function rectangle(gpu: Gpu): DrawConfig {
  return {
    attributes: { corner: resourceOf(gpu, createCorners) },
    elements: null,
    count: 6,
    instances: -1,
  } as DrawConfig
}
