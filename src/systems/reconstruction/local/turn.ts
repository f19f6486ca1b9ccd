import { BEND, DRAW } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import { BRANCH, COMPONENT, type NodeEntity } from '../../../components/nodes.ts'
import { RECONSTRUCTED } from '../../../components/poses.ts'
import type { Binding } from '../binding.ts'
import { DEGREE } from '../conventions.ts'
import { turnAboutOwnAxis } from '../frames.ts'
import { enterSpace, type Pass } from '../pass.ts'
import { poseLocalNode } from '../pose-node.ts'
import { LARGEST, readNumber } from '../sources.ts'
import { isCentred } from '../stages/surface-shift.ts'
import { AT_TIP, TURNED } from '../state.ts'
import { enterPlant, IDLE, type Roster } from './roster.ts'

/** Works out a node's frame, base and traits, and returns the marks that follow. */
export type Turn = (pass: Pass, node: NodeEntity, recipe: number) => number

function turnByStages(pass: Pass, roster: Roster, node: NodeEntity, recipe: number): number {
  const binding = roster.recipes.bindings[recipe]
  const plant = roster.nodes.plant[node]
  if (!binding.isLocal) {
    roster.offsets[plant] = IDLE
    return 0
  }
  enterPlant(pass, roster, plant)
  if (!binding.turnsSimply) enterSpace(pass, plant)
  poseLocalNode(pass, node, binding)
  return roster.nodes.changes[node] & (DRAW | BEND)
}

/**
 * Most organs start on their bearer's centre line, and only turn about their own axes. For them this is the stages'
 * arithmetic, to the bit, with nothing else in the way.
 */
export const turnNode = defineKernel(
  {
    BEND,
    DRAW,
    BRANCH,
    COMPONENT,
    RECONSTRUCTED,
    DEGREE,
    AT_TIP,
    TURNED,
    isCentred,
    LARGEST,
    readNumber,
    turnAboutOwnAxis,
    turnByStages,
  },
  (roster: Roster, imports): Turn => {
    const { BEND, DRAW, BRANCH, COMPONENT, RECONSTRUCTED, DEGREE, AT_TIP, TURNED } = imports
    const { LARGEST, isCentred, readNumber, turnAboutOwnAxis, turnByStages } = imports
    const frame = new Float64Array(9)
    const { recipes } = roster
    const { link, row: rowOf } = roster.nodes
    const { kind, spine, section } = roster.poses
    const { traits, anchor, verticilAngle } = roster.joints
    /** It calls itself for the next turn. With a loop, V8 could be left entering each call in mid-loop. */
    function turnFrom(turns: Binding['turns'], at: number, node: NodeEntity, row: number, isBranch: boolean): void {
      const { source, usual, isEmpty, axis, radiansPerUnit, branchDefault } = turns[at]
      let angle = usual !== undefined ? usual[row] : Number.NaN
      if (!(Math.abs(angle) < LARGEST) && isEmpty === false) angle = +readNumber(source, row)
      if (Number.isNaN(angle)) angle = isBranch === true ? branchDefault * (at === 0 ? 1 : DEGREE) : 0
      else if (at > 0) angle *= radiansPerUnit
      if (at === 0) angle = (angle + verticilAngle[node]) * DEGREE
      if (angle !== 0) turnAboutOwnAxis(frame, axis, angle)
      if (at + 1 < turns.length) turnFrom(turns, at + 1, node, row, isBranch)
    }
    return function turnNode(pass, node, recipe) {
      const binding = recipes.bindings[recipe]
      const row = rowOf[node]
      const isBranch = link[node] === BRANCH
      if (binding.turnsSimply !== true || (isBranch && !isCentred(binding, row))) {
        return turnByStages(pass, roster, node, recipe)
      }
      const from = anchor[node] << 3
      frame[0] = spine[from]
      frame[1] = spine[from | 1]
      frame[2] = spine[from | 2]
      frame[3] = section[from]
      frame[4] = section[from | 1]
      frame[5] = section[from | 2]
      frame[6] = section[from | 4]
      frame[7] = section[from | 5]
      frame[8] = section[from | 6]
      const to = node << 3
      const isAtTip = link[node] !== COMPONENT
      const reach = spine[from | 3]
      spine[to | 4] = isAtTip ? spine[from | 4] + frame[0] * reach : spine[from | 4]
      spine[to | 5] = isAtTip ? spine[from | 5] + frame[1] * reach : spine[from | 5]
      spine[to | 6] = isAtTip ? spine[from | 6] + frame[2] * reach : spine[from | 6]
      const { turns } = binding
      // The first turn is the one round the bearer.
      const rolls = isBranch && (binding.roll.length === 0 || Number.isNaN(+readNumber(binding.roll, row)))
      const first = rolls ? 0 : 1
      if (first < turns.length) turnFrom(turns, first, node, row, isBranch)
      const hasTurned =
        spine[to] !== frame[0] ||
        spine[to | 1] !== frame[1] ||
        spine[to | 2] !== frame[2] ||
        section[to] !== frame[3] ||
        section[to | 1] !== frame[4] ||
        section[to | 2] !== frame[5] ||
        section[to | 4] !== frame[6] ||
        section[to | 5] !== frame[7] ||
        section[to | 6] !== frame[8]
      spine[to] = frame[0]
      spine[to | 1] = frame[1]
      spine[to | 2] = frame[2]
      section[to] = frame[3]
      section[to | 1] = frame[4]
      section[to | 2] = frame[5]
      section[to | 4] = frame[6]
      section[to | 5] = frame[7]
      section[to | 6] = frame[8]
      kind[node] = RECONSTRUCTED
      traits[node] = (isAtTip ? AT_TIP : 0) | (hasTurned ? TURNED : 0)
      return hasTurned ? DRAW | BEND : DRAW
    }
  },
)
