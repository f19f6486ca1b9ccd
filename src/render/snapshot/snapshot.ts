import type { InstanceBatch, Instances } from '../../systems/instances/buffers.ts'
import type { Bearing, Point } from '../camera/camera.ts'
import type { Legend } from '../color/colormaps.ts'
import type { KeyEntry } from '../color/key.ts'
import type { SceneOptions } from '../scene-options.ts'

export type { Point }

/** What ties each slot of a batch to its plant. */
export interface OrganLinks {
  /** Node ids, which tell an organ from a later one with the same entity. */
  ids: Int32Array
  /** The entity of the organ that each grows out of, or 0. */
  bearers: Int32Array
  /** Four numbers a slot: x, y and z of its plant's foot in metres, and the plant's slot in the world. */
  feet: Float32Array
}

/** Colours that replace those of a batch's materials, as sRGB bytes: red, green, blue, alpha. */
export interface OrganColors {
  /** One for each slot. An alpha of 0 hides the organ. */
  colors?: Uint8Array
  /** One for each vertex of each slot. `colors` then only says whether the organ is hidden, translucent or opaque. */
  vertexColors?: Uint8Array
}

/** An instance batch, with what picking, growth, wind and colouring need besides. */
export interface SnapshotBatch extends InstanceBatch, OrganLinks, OrganColors {}

/** The display copies of one original. */
export interface CopySet {
  /** The slots of the plants that the original is made of. */
  readonly plants: Int32Array
  /** Where the original stands, in metres. */
  readonly foot: Point
  readonly nodes: Int32Array
  readonly ids: Int32Array
  /** Twelve numbers a copy: the three rows of the matrix that takes the original, where it stands, to the copy. */
  readonly rows: Float32Array
}

/** Text that is drawn just below a point of the scene. */
export interface Label {
  readonly text: string
  readonly position: Point
}

/** Where a diagram or a gallery is best seen from, and what explains it. */
export interface Figure extends Bearing {
  /** What it has in place of the usual defaults. */
  readonly scene: SceneOptions
  readonly labels?: readonly Label[]
  readonly key?: readonly KeyEntry[]
}

/** All that a renderer needs of a world. It is plain data, which `postMessage` can send. */
export interface Snapshot extends Instances {
  /** @internal The same for all snapshots of one world, and for no others. */
  readonly source: string
  /** @internal */
  batches: SnapshotBatch[]
  /** @internal */
  readonly copies?: readonly CopySet[]
  /** The colour scale, if organs are coloured by numbers. */
  readonly legend?: Legend
  /** @internal Whether colours were asked for, and so are drawn as they are. Glaring greens of materials are toned down. */
  readonly hasChosenColors?: boolean
  /** @internal Set for a diagram or a gallery. */
  readonly figure?: Figure
}
