import type { NodeEntity } from '../../components/nodes.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import type { Colormap, Legend } from './colormaps.ts'
import type { ColorInput } from './parse-color.ts'

/** How organs are coloured. */
export interface ColorOptions {
  /**
   * An attribute's name; one colour; a list with a colour for each drawn organ, in pre-order; or a record by
   * reference-mesh name, each entry a colour or a list with a colour for each vertex. Default: the materials.
   */
  color?: ColorInput | readonly ColorInput[] | Readonly<Record<string, ColorInput | readonly ColorInput[]>>
  /** Default: `viridis`. */
  colormap?: Colormap
  /** The values at the two ends of the map. Default: the extremes over all nodes, drawn or not. */
  range?: readonly [low: number, high: number]
  /** For organs that lack the attribute. Default: black with an alpha of 0.3. */
  missingColor?: ColorInput
  /** What a list in the attribute means: a value for each time step (`node`) or for each vertex. `auto` refuses lists. */
  mode?: 'auto' | 'node' | 'vertex'
  /** The time step, from 0. */
  index?: number
}

export const COLOR_OPTIONS = ['color', 'colormap', 'range', 'missingColor', 'mode', 'index']

export const MISSING_COLOR: ColorInput = [0, 0, 0, 0.3]

/** Decides the colours of organs. */
export interface Painter {
  readonly legend?: Legend
  /** Red, green, blue and alpha: once, or once for each vertex. The next call may reuse the array. */
  paint(node: NodeEntity, mesh: ReferenceMesh): ArrayLike<number>
}
