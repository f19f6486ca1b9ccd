import { boundsOf, computeLight, getNumber, parentOf, roots, traverse, type World } from 'phytomer'
import type { Legend, Snapshot } from 'phytomer/render'
import { stateOf } from '../../src/components/world.ts'
import { hasAttribute } from '../../src/render/color/attribute-painter.ts'
import { stopsOf, writeScaled } from '../../src/render/color/colormaps.ts'
import { takeSnapshot } from '../../src/render/snapshot/take-snapshot.ts'
import { runOf } from '../../src/systems/models/run.ts'
import type { Variable } from '../protocol.ts'
import { OWN_LIGHT } from './variables.ts'

const MISSING = [0.74, 0.74, 0.72, 1] as const
/** Pixels of the light's projection along the longest side of a scene, whatever its unit. */
const LIGHT_PIXELS = 600

/** A snapshot coloured by a variable, with its unit on the colour bar. */
export function paintSnapshot(world: World, { name, kind, unit }: Variable, colormap: string): Snapshot {
  if (name === OWN_LIGHT && !shine(world)) return takeSnapshot(world)
  const snapshot =
    kind === 'complex'
      ? paintInherited(world, name, colormap)
      : takeSnapshot(world, { color: name, colormap, missingColor: MISSING })
  return { ...snapshot, legend: snapshot.legend && { ...snapshot.legend, title: unit ? `${name}, ${unit}` : name } }
}

/** The revision that the viewer last lit; none if the world brought the variable itself. */
function createLighting(): { revision?: number } {
  return {}
}

/** Lights a world that has no light of its own by an overcast sky, again after each change. False if it has no organs. */
function shine(world: World): boolean {
  const lighting = stateOf(world, createLighting)
  if (lighting.revision === undefined && hasAttribute(world, OWN_LIGHT, () => true)) return true
  const { revision } = takeSnapshot(world)
  if (revision === lighting.revision) return true
  const sides = roots(world).flatMap((root) => {
    const bounds = boundsOf(world, root)
    return bounds ? bounds.max.map((high, axis) => high - bounds.min[axis]) : []
  })
  if (sides.length === 0) return false
  const method = runOf(world) ? ({ method: 'voxels' } as const) : { pixel: Math.max(...sides) / LIGHT_PIXELS }
  computeLight(world, { ...method, variables: [OWN_LIGHT] })
  lighting.revision = revision
  return true
}

/** Gives each organ the value of its nearest ancestor that has one. */
function paintInherited(world: World, name: string, colormap: string): Snapshot {
  const values = new Float64Array(world.capacity).fill(Number.NaN)
  const range: [number, number] = [Infinity, -Infinity]
  for (const root of roots(world)) {
    traverse(world, root, (node) => {
      const own = getNumber(world, node, name) ?? Number.NaN
      values[node] = Number.isFinite(own) ? own : values[parentOf(world, node) ?? node]
      if (values[node] < range[0]) range[0] = values[node]
      if (values[node] > range[1]) range[1] = values[node]
    })
  }
  const legend: Legend = { title: name, range, stops: stopsOf(colormap) }
  const color = new Float64Array(4)
  const snapshot = takeSnapshot(world)
  for (const batch of snapshot.batches) {
    batch.colors = new Uint8Array(4 * batch.count)
    for (let slot = 0; slot < batch.count; slot++) {
      const value = values[batch.nodes[slot]]
      if (Number.isNaN(value)) color.set(MISSING)
      else writeScaled(legend, value, color, 0)
      for (let part = 0; part < 4; part++) batch.colors[4 * slot + part] = Math.round(255 * color[part])
    }
  }
  return { ...snapshot, legend: range[0] <= range[1] ? legend : undefined }
}
