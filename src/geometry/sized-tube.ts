import { type Axis, NEGLIGIBLE, type PointList, readPoints, type Vector3 } from '../math/vector.ts'
import { type AlongPath, readAlongPath, type TubeOptions, tubeMesh } from './extrusion.ts'
import { moveVertices, type PointMap } from './map-mesh.ts'
import type { ReferenceMesh } from './reference-mesh.ts'

/** An organ's dimensions. */
export interface OrganSize {
  readonly length: number
  readonly width: number
  readonly thickness: number
}

/** A tube for an organ whose length, width and thickness are 1. */
export interface UnitTube extends TubeOptions {
  path: PointList
  /** Acts once the tube has its size. */
  transformation?: PointMap
}

/** The factors on x, y and z that give a unit mesh an organ's size. */
export function scalingOf({ length, width, thickness }: OrganSize, lengthAxis: Axis): Vector3 {
  const scalings: Record<Axis, Vector3> = {
    x: [length, width, thickness],
    y: [width, length, thickness],
    z: [width, thickness, length],
  }
  return scalings[lengthAxis]
}

/** A newborn organ has no length, but its path still needs a direction. */
const LEAST_SIZE = 1000 * NEGLIGIBLE

/** Scales the path and the section apart, so that a curved tube stays round. */
export function sizedTube(tube: UnitTube, size: OrganSize, lengthAxis: Axis): ReferenceMesh {
  const { path, transformation, normals, widths, heights, radii = 1, ...rest } = tube ?? {}
  const factors = scalingOf(size, lengthAxis).map((factor) => (Math.abs(factor) < LEAST_SIZE ? LEAST_SIZE : factor))
  const stretch = (name: string, points: PointList): number[][] =>
    readPoints('A tube', name, points).map((point) => point.map((value, axis) => value * factors[axis]))
  const points = stretch('path', path)
  const widen = (name: string, values: AlongPath, factor: number): number[] =>
    readAlongPath('A tube', name, values, points.length).map((value) => value * Math.abs(factor))
  const mesh = tubeMesh(points, {
    ...rest,
    normals: normals && stretch('normals', normals),
    radii: widen('radii', radii, (Math.abs(size.width) + Math.abs(size.thickness)) / 2),
    widths: widths === undefined ? undefined : widen('widths', widths, size.width),
    heights: heights === undefined ? undefined : widen('heights', heights, size.thickness),
  })
  return transformation ? moveVertices(mesh, transformation) : mesh
}
