import type { mat4 } from 'gl-matrix'
import type { Bounds } from '../../geometry/mesh.ts'
import type { Scene } from '../scene-options.ts'
import type { Point } from '../snapshot/snapshot.ts'
import type { Stage } from '../stage/stage.ts'

/** Everything that decides one picture. */
export interface Shot {
  readonly stage: Stage
  readonly scene: Scene
  /** The stage's bounds, down to the ground, or a metre's box if it is empty. */
  readonly bounds: Bounds
  readonly worldToClip: mat4
  /** The height of the picture, in device pixels. */
  readonly rows: number
  /** The eye in homogeneous coordinates: with a last number of 0, the direction towards an orthographic camera. */
  readonly eye: readonly [number, number, number, number]
  /** The unit vector along which the camera looks. */
  readonly forward: Point
  /** The ball within which shadows are wanted. */
  readonly focus: { readonly centre: Point; readonly radius: number }
  /** From 0, the snapshot before the last, to 1. */
  readonly blend: number
  /** In seconds. */
  readonly time: number
}

/** @internal Whether colours stand for something, and must be read off a colour bar or a key. */
export function isLitEvenly({ legend, figure }: Stage): boolean {
  return legend !== undefined || figure?.key !== undefined
}
