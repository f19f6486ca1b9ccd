import { addCurve, curveAt } from '../../components/curves.ts'
import { assignMesh, NO_MESH, STRAIGHT } from '../../components/geometry.ts'
import { FIXED, readMatrix, writeFixedPose } from '../../components/poses.ts'
import type { World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { litNodes } from '../../systems/light/receivers.ts'
import { markAfresh, setStyle, styleOfPlant } from '../../systems/reconstruction/state.ts'
import type { Style } from '../../systems/reconstruction/style.ts'
import { updateGeometry } from '../../systems/update-geometry.ts'
import { type Checkpoint, NOTHING, type SavedShapes } from './format.ts'
import { settleMeshes } from './meshes.ts'
import { gather, type Numbering } from './numbering.ts'
import { describeStyle } from './styles.ts'

/** The distinct items of a list, in the order of their first use, and the place among them of each item. */
function catalogue<Item>(items: ArrayLike<Item>, none: Item): [distinct: Item[], places: Int32Array] {
  const placeOf = new Map<Item, number>()
  const places = new Int32Array(items.length)
  for (let at = 0; at < items.length; at++) {
    const item = items[at]
    if (item !== none && !placeOf.has(item)) placeOf.set(item, placeOf.size)
    places[at] = placeOf.get(item) ?? NOTHING
  }
  return [[...placeOf.keys()], places]
}

export function takeShapes(world: World, { entities, numberOf }: Numbering, plantRoots: Int32Array): SavedShapes {
  const { geometry, poses, nodes } = world
  const ofPlants = Array.from(plantRoots, (number) => styleOfPlant(world, nodes.plant[entities[number]]))
  const fixed = entities.filter((node) => poses.kind[node] === FIXED)
  const matrices = new Float64Array(12 * fixed.length)
  for (const [at, node] of fixed.entries()) readMatrix(poses, node, matrices.subarray(12 * at))
  const [styles, style] = catalogue(ofPlants, undefined)
  const [meshes, mesh] = catalogue(gather(Int32Array, geometry.mesh, entities), NO_MESH)
  const [curves, curve] = catalogue(gather(Int32Array, geometry.curve, fixed), STRAIGHT)
  return {
    styles: styles.map((each) => describeStyle(world, each as Style)),
    style,
    meshes: meshes.map((number) => geometry.meshes[number] as ReferenceMesh),
    curves: curves.map((number) => curveAt(world.curves, number)),
    mesh,
    color: gather(Int32Array, geometry.color, entities),
    wasLit: gather(Uint8Array, litNodes(world), entities),
    fixed: {
      node: gather(Int32Array, numberOf, fixed),
      matrix: matrices,
      taper: gather(Float64Array, geometry.taper, fixed, 2),
      curve,
    },
  }
}

/** What the world supplies for a checkpoint's shapes: its styles, in the file's order, and the meshes that it had. */
export interface Supplies {
  readonly styles: readonly Style[]
  readonly own: readonly ReferenceMesh[]
}

/** Gives restored nodes their fixed poses and meshes, and reconstructs the others. */
export function putShapes(
  world: World,
  { graph, shapes }: Checkpoint,
  entities: Int32Array,
  { styles, own }: Supplies,
): void {
  const { geometry, poses, nodes } = world
  for (const [at, number] of graph.plants.root.entries()) {
    if (shapes.style[at] !== NOTHING) setStyle(world, nodes.plant[entities[number]], styles[shapes.style[at]])
  }
  const { fixed } = shapes
  const curves = shapes.curves.map((curve) => addCurve(world.memory, world.curves, curve))
  for (const [at, number] of fixed.node.entries()) {
    const node = entities[number]
    writeFixedPose(poses, node, fixed.matrix.subarray(12 * at, 12 * at + 12))
    assignMesh(geometry, node, shapes.meshes[shapes.mesh[number]])
    geometry.taper.set(fixed.taper.subarray(2 * at, 2 * at + 2), 2 * node)
    geometry.curve[node] = curves[fixed.curve[at]] ?? STRAIGHT
  }
  for (const node of entities) markAfresh(world, node)
  updateGeometry(world)
  const wasLit = litNodes(world)
  for (let number = 0; number < entities.length; number++) {
    geometry.color[entities[number]] = shapes.color[number]
    wasLit[entities[number]] = shapes.wasLit[number]
  }
  settleMeshes(world, shapes, entities, own)
}
