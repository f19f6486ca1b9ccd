import { BEND, DRAW, forEachChangedPlant, LOOK, markPlant, SECTION, STRUCTURE } from '../../components/changes.ts'
import { NOT_LOCAL } from '../../components/plants.ts'
import { RECONSTRUCTED, readMatrix, writeFixedPose } from '../../components/poses.ts'
import { watchAttribute } from '../../components/status.ts'
import { tableOf, type World } from '../../components/world.ts'
import { updateTopology } from '../topology/update-topology.ts'
import { applySections } from './apply-sections.ts'
import { COLOR_ATTRIBUTE, readColor } from './colors.ts'
import { dressPlant } from './dress-plant.ts'
import { localityOf } from './local/locality.ts'
import { sweepLocalPlants } from './local/sweep.ts'
import { beginPass } from './pass.ts'
import { posePlant } from './pose-plant.ts'
import { prefetchPlant } from './prefetch.ts'
import { resolveLengths } from './stages/lengths.ts'
import { FOLLOWS_SIZE, RECONSTRUCTION, styleOfPlant } from './state.ts'
import { takeInStructure } from './structure.ts'
import type { Style } from './style.ts'

/** The reconstruction system: brings the poses, meshes and colours of every edited plant up to date. */
export function updateReconstruction(world: World): void {
  if ((world.plants.pending & RECONSTRUCTION) === 0) return
  prepareReconstruction(world)
  sweepLocalPlants(world, 0, world.plants.length, false)
  forEachChangedPlant(world, RECONSTRUCTION, updatePlant)
}

/** What must come before `updatePlant`. */
export function prepareReconstruction(world: World): void {
  watchAttribute(world.memory, world.status, COLOR_ATTRIBUTE, LOOK)
  updateTopology(world)
}

/** Brings one plant up to date with its changes. It returns false if it has left some looks to the main thread. */
export function updatePlant(world: World, plant: number, changes: number): boolean {
  const style = styleOfPlant(world, plant)
  if (style) return reconstructPlant(world, plant, style, changes)
  keepPlantFixed(world, plant)
  return true
}

function reconstructPlant(world: World, plant: number, style: Style, changes: number): boolean {
  const pass = beginPass(world, plant, style)
  const isRestructured = (changes & STRUCTURE) !== 0 || world.plants.locality[plant] !== NOT_LOCAL
  prefetchPlant(pass)
  if (isRestructured) takeInStructure(pass)
  const affectsSections = resolveLengths(pass)
  if (isRestructured || changes & SECTION || affectsSections) applySections(pass, 0, pass.size)
  const marks = posePlant(pass, style.looksAhead || (isRestructured && style.readsWholeTopology))
  markPlant(world.plants, plant, marks & (DRAW | BEND))
  if (isRestructured) world.plants.locality[plant] = localityOf(pass)
  if (!(marks & LOOK || pass.traits & FOLLOWS_SIZE)) return true
  markPlant(world.plants, plant, DRAW | BEND)
  return dressPlant(pass)
}

const matrix = new Float64Array(12)

/** Colours the organs of a plant that is not reconstructed. Those that were moved into it keep their last pose. */
function keepPlantFixed(world: World, plant: number): void {
  const { order, plants, nodes, poses } = world
  const end = plants.orderStart[plant] + plants.size[plant]
  for (let at = plants.orderStart[plant]; at < end; at++) {
    const node = order[at]
    const change = nodes.changes[node]
    nodes.changes[node] &= ~(RECONSTRUCTION | BEND)
    if ((change & (STRUCTURE | LOOK)) === 0) continue
    if (poses.kind[node] === RECONSTRUCTED) writeFixedPose(poses, node, readMatrix(poses, node, matrix))
    const column = tableOf(world, node).columns.get(COLOR_ATTRIBUTE)
    if (!column) continue
    world.geometry.color[node] = readColor(column, nodes.row[node])
    nodes.changes[node] |= DRAW
    markPlant(plants, plant, DRAW)
  }
}
