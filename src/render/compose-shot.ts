import { mat4, type ReadonlyMat4, vec3 } from 'gl-matrix'
import { PhytomerError } from '../error.ts'
import type { Bounds } from '../geometry/mesh.ts'
import { checkOptions } from '../options.ts'
import { axesOf, type Camera, centreOf, cornersOf, createMatrix, type Lens, lensOf } from './camera/camera.ts'
import {
  FRAMING_OPTIONS,
  type FramingOptions,
  fitCamera,
  type PointSource,
  suitableElevation,
} from './camera/framing.ts'
import { BAR_MARGIN, cardSprites, LABEL, type PictureSize } from './gpu/overlay.ts'
import type { Shot } from './gpu/shot.ts'
import { checkNumber, type Scene } from './scene-options.ts'
import type { Point } from './snapshot/snapshot.ts'
import { outlineOf, writeCorners } from './stage/organ-boxes.ts'
import { forEachCopyBox } from './stage/originals.ts'
import type { Stage } from './stage/stage.ts'

/** The moment and the viewpoint of one frame. */
export interface DrawOptions {
  /** How far organs have gone from the snapshot before (0) to the last (1, the default), if it was shown to interpolate. */
  blend?: number
  /** The wind's clock, in seconds. Default: the time since the page opened. */
  time?: number
  /** With `projection`, replaces the renderer's camera: 16 numbers, column by column, from the world (z up) to the eye. */
  view?: ArrayLike<number>
  /** From the eye to clip space. */
  projection?: ArrayLike<number>
}

/** Of the picture's width or height, around a framed scene. */
const MARGIN = 0.05
/** Shadows are drawn within this many times the camera's distance of what it looks at. */
const FOCUS_REACH = 0.9

function boundsOf({ bounds, floor }: Stage): Bounds {
  if (!bounds) return { min: [-0.5, -0.5, 0], max: [0.5, 0.5, 1] }
  const size = vec3.distance(bounds.min, bounds.max) || 1e-3
  const [x, y, z] = bounds.max
  const least = size / 1000
  return { min: [bounds.min[0], bounds.min[1], Math.min(bounds.min[2], floor)], max: [x + least, y + least, z + least] }
}

export function composeShot(stage: Stage, scene: Scene, camera: Camera, size: PictureSize, options: DrawOptions): Shot {
  checkOptions('draw', options, ['blend', 'time', 'view', 'projection'])
  const { blend = 1, time = performance.now() / 1000 } = options
  checkNumber('blend', blend)
  checkNumber('time', time)
  const bounds = boundsOf(stage)
  const hostLens = hostLensOf(options)
  const { view, projection } = hostLens ?? lensOf(camera, size.width / size.height, bounds)
  const eyeToWorld = mat4.invert(createMatrix(), view) ?? createMatrix()
  const [back, origin] = [8, 12].map((at): Point => [eyeToWorld[at], eyeToWorld[at + 1], eyeToWorld[at + 2]])
  const isOrthographic = projection[11] === 0
  const { centre, distance } = hostLens
    ? lookedAt(origin, back, bounds)
    : { centre: camera.target, distance: camera.distance }
  return {
    stage,
    scene,
    bounds,
    worldToClip: mat4.multiply(createMatrix(), projection, view),
    rows: size.height * size.ratio,
    eye: isOrthographic ? [...back, 0] : [...origin, 1],
    forward: vec3.scale([0, 0, 0], back, -1 / vec3.length(back)) as Point,
    focus: { centre, radius: isOrthographic ? Infinity : FOCUS_REACH * distance },
    blend: Math.min(Math.max(blend, 0), 1),
    time,
  }
}

function hostLensOf({ view, projection }: DrawOptions): Lens | undefined {
  if (!view && !projection) return undefined
  if (view?.length !== 16 || projection?.length !== 16) {
    throw new PhytomerError(
      'bad-option',
      'A camera of your own needs both a view and a projection, of 16 numbers each.',
    )
  }
  const copy = (matrix: ArrayLike<number>): mat4 => mat4.copy(createMatrix(), matrix as ReadonlyMat4)
  return { view: copy(view), projection: copy(projection) }
}

/** Guesses what a host's camera looks at: a point ahead of it, a few heights of the plants into the scene. */
function lookedAt(origin: Point, back: Point, bounds: Bounds): { centre: Point; distance: number } {
  const nearest = vec3.min([0, 0, 0], vec3.max([0, 0, 0], origin, bounds.min), bounds.max)
  const distance = vec3.distance(origin, nearest) + 5 * (bounds.max[2] - bounds.min[2])
  const isWhole = 2 * FOCUS_REACH * distance > vec3.distance(bounds.min, bounds.max)
  const ahead = vec3.scaleAndAdd([0, 0, 0], origin, back, (-0.7 * distance) / vec3.length(back)) as Point
  return { centre: isWhole ? centreOf(bounds) : ahead, distance }
}

/** Moves a camera so that the stage fills the picture, clear of the colour bar. */
export function frameStage(
  stage: Stage,
  scene: Scene,
  camera: Camera,
  size: PictureSize,
  options: FramingOptions,
): void {
  checkOptions('frame', options, FRAMING_OPTIONS)
  const bounds = options.bounds ?? boundsOf(stage)
  const usual = stage.figure ?? { azimuth: camera.azimuth, elevation: suitableElevation(bounds) }
  const { azimuth = usual.azimuth, elevation = usual.elevation, zoom = 1 } = options
  checkNumber('azimuth', azimuth)
  checkNumber('elevation', elevation, -90, 90)
  checkNumber('zoom', zoom, 0.001)
  const organs = options.bounds || !stage.bounds ? undefined : outlineOf(stage.batches, stage.curves)
  const marks = [
    ...(organs ? [] : cornersOf(bounds)),
    ...(stage.figure?.labels ?? []).map(({ position }) => position),
  ].flat()
  const points: PointSource = (visit) => {
    organs?.(visit)
    const corners = new Float64Array(24)
    forEachCopyBox(organs ? stage.originals : [], (box) => {
      writeCorners(box, 0, corners)
      visit(corners, corners.length)
    })
    visit(marks, marks.length)
  }
  const [card] = scene.legend ? cardSprites(stage, size) : []
  const right = Math.min(MARGIN + (card ? card.width + BAR_MARGIN : 0) / size.width, 0.4)
  const bottom = Math.min(1.6 * MARGIN + (stage.figure?.labels ? LABEL.height / size.height : 0), 0.4)
  Object.assign(camera, { azimuth, elevation })
  fitCamera(camera, points, size.width / size.height, { left: MARGIN, right, top: MARGIN, bottom })
  liftTarget(camera, bounds, zoom)
  camera.distance /= zoom
}

/**
 * Framing a wide field puts the target under the ground, where a zoom would take the eye. It is brought up the line of
 * sight, which leaves the view as it is, and then towards the middle of the field as the zoom grows.
 */
function liftTarget(camera: Camera, { min, max }: Bounds, zoom: number): void {
  const { back } = axesOf(camera)
  const slide = ((min[2] + max[2]) / 2 - camera.target[2]) / back[2]
  if (camera.target[2] >= min[2] || !(slide > 0 && slide < 0.9 * camera.distance)) return
  vec3.scaleAndAdd(camera.target, camera.target, back, slide)
  camera.distance -= slide
  vec3.lerp(camera.target, camera.target, centreOf({ min, max }), Math.max(1 - 1 / zoom, 0))
}
