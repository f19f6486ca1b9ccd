import type { NodeEntity } from '../../components/nodes.ts'
import { checkNode, stateOf, type World } from '../../components/world.ts'
import { updateGeometry } from '../update-geometry.ts'
import { beginPass, latestPass, nodeAt, type Pass } from './pass.ts'
import { relate } from './relations.ts'
import { branchingOrderAt } from './stages/insertion.ts'
import { resolveLengths } from './stages/lengths.ts'
import { resolveSections, topSize } from './stages/sections.ts'
import { bendComponents, stiffnessAngleAt } from './stages/stiffness.ts'
import { BEAM, styleOfPlant } from './state.ts'
import type { Style } from './style.ts'

/** What reconstruction read or inferred for a node, under AMAP's names. Sizes are in the plant's unit. */
export interface ResolvedValues {
  Length: number
  Width: number
  Thickness: number
  TopWidth: number
  TopHeight: number
  /** In degrees. */
  StiffnessAngle: number | undefined
  branching_order: number | undefined
}

/** The places of the nodes of the plant last asked about, and the number of the pass that worked out its values. */
const createSurvey = (): { serial: number; places: Map<NodeEntity, number> } => ({ serial: -1, places: new Map() })

/** A node's sizes, stiffness angle and order, if its plant is reconstructed. Its attributes are never changed. */
export function resolvedValues(world: World, node: NodeEntity): ResolvedValues | undefined {
  checkNode(world, node)
  updateGeometry(world)
  const plant = world.nodes.plant[node]
  const style = styleOfPlant(world, plant)
  if (!style) return undefined
  const survey = stateOf(world, createSurvey)
  let pass = latestPass(world)
  if (pass?.serial !== survey.serial || pass.plant !== plant || style.layout !== world.memory.layout) {
    pass = surveyPlant(world, plant, style, survey.places)
    survey.serial = pass.serial
  }
  const place = survey.places.get(node) as number
  const { length, width, height } = pass.scratch
  const defined = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value)
  return {
    Length: length[place],
    Width: width[place],
    Thickness: height[place],
    TopWidth: topSize(pass, place, true),
    TopHeight: topSize(pass, place, false),
    StiffnessAngle: defined(stiffnessAngleAt(pass, place, node)),
    branching_order: defined(branchingOrderAt(pass, place)),
  }
}

function surveyPlant(world: World, plant: number, style: Style, places: Map<NodeEntity, number>): Pass {
  const pass = beginPass(world, plant, style)
  relate(pass)
  resolveLengths(pass)
  resolveSections(pass)
  places.clear()
  for (let place = 0; place < pass.size; place++) {
    const node = nodeAt(pass, place)
    places.set(node, place)
    if (pass.joints.traits[node] & BEAM) bendComponents(pass, place)
  }
  return pass
}
