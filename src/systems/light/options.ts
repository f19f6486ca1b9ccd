import type { LightBeam } from '../../weather/sky.ts'

type Band = 'PAR' | 'NIR'

/** A status variable that light can write. */
export type LightVariable =
  'area' | 'sky_fraction' | `R${'i' | 'a'}_${Band}${'_0' | ''}_${'f' | 'q'}` | 'Ra_SW_f' | 'aPPFD' | 'relative_light'

/** A level rectangle of ground, in metres. */
export interface Plot {
  /** Its western edge. Default: 0. */
  readonly x?: number
  /** Its southern edge. Default: 0. */
  readonly y?: number
  /** From west to east. */
  readonly width: number
  /** From south to north. */
  readonly depth: number
}

/** What an organ does with light. Each is a share, from 0 to 1. */
export interface Optics {
  /** Of the PAR that it intercepts, what it reflects or transmits. Default: 0.15. */
  readonly PAR?: number
  /** The same for near infrared. Default: 0.8. */
  readonly NIR?: number
  /** Of a ray, what goes straight through. Default: 0. */
  readonly transparency?: number
}

/** The sky, the plot, the optics and the method by which light is computed. */
export interface LightOptions {
  /** `projection` is exact; `voxels` is a turbid medium, for large growing stands. */
  readonly method?: 'projection' | 'voxels'
  /** Default: the `scene_dimensions` of a root, as an OPS file gives them. */
  readonly plot?: Plot
  /** Whether the plot is one tile of an endless stand. Default: false, so light also comes in from the sides. */
  readonly periodic?: boolean
  /** Directions of the sky: 1, 6, 16, 46, 136 or 406. Default: 16. */
  readonly sectors?: number
  /** Whether direct light is shared among the nearest sectors (the default) or comes from the step's mean sun. */
  readonly sun?: 'sectors' | 'own'
  /** How diffuse light is spread. The default, `mixed`, goes from overcast to clear with the weather. */
  readonly sky?: 'mixed' | 'overcast' | 'uniform'
  /** The longest time for which the sun counts as still, s. Default: 900. */
  readonly radiationStep?: number
  /** Degrees north. Default: the weather's. */
  readonly latitude?: number
  /** Sources that replace the sun and the sky. */
  readonly beams?: readonly LightBeam[]
  /** The side of a pixel of the projection, m. Default: 0.01. */
  readonly pixel?: number
  /** Whether the projection scales each organ's pixels to the exact area of its shadow. Default: true. */
  readonly areaCorrection?: boolean
  /** The side of a voxel, m. Default: chosen from the size of the organs and of the scene. */
  readonly voxel?: number
  /** Whether light that organs reflect and transmit goes on to others. Default: false. */
  readonly scattering?: boolean
  /** Scattering stops at the first order that carries at most this share of the first. Default: 0.01. */
  readonly scatteringTolerance?: number
  /** By symbol; `*` stands for every symbol. */
  readonly optics?: Readonly<Record<string, Optics>>
  /** Symbols of nodes with no mesh, such as buds, that read the light as a small level plate would. */
  readonly sensors?: readonly string[]
  /** The variables to write. */
  readonly variables?: readonly LightVariable[]
}
