import { BEND, DRAW } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import { BRANCH, COMPONENT, type NodeEntity } from '../../../components/nodes.ts'
import { RECONSTRUCTED } from '../../../components/poses.ts'
import { sineAndCosine } from '../../../math/sine-cosine.ts'
import { DEGREE } from '../conventions.ts'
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
 * arithmetic, to the bit, with the frame in registers.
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
    sineAndCosine,
    turnByStages,
  },
  (roster: Roster, imports): Turn => {
    const { BEND, DRAW, BRANCH, COMPONENT, RECONSTRUCTED, DEGREE, AT_TIP, TURNED } = imports
    const { LARGEST, isCentred, readNumber, sineAndCosine, turnByStages } = imports
    const trigonometry = new Float64Array(2)
    const { recipes } = roster
    const { link, row: rowOf } = roster.nodes
    const { kind, spine, section } = roster.poses
    const { traits, anchor, verticilAngle } = roster.joints
    return function turnNode(pass, node, recipe) {
      const binding = recipes.bindings[recipe]
      const row = rowOf[node]
      const isBranch = link[node] === BRANCH
      if (binding.turnsSimply !== true || (isBranch && !isCentred(binding, row))) {
        return turnByStages(pass, roster, node, recipe)
      }
      const from = anchor[node] << 3
      let xx = spine[from],
        xy = spine[from | 1],
        xz = spine[from | 2]
      let yx = section[from],
        yy = section[from | 1],
        yz = section[from | 2]
      let zx = section[from | 4],
        zy = section[from | 5],
        zz = section[from | 6]
      const to = node << 3
      const isAtTip = link[node] !== COMPONENT
      const reach = spine[from | 3]
      spine[to | 4] = isAtTip ? spine[from | 4] + xx * reach : spine[from | 4]
      spine[to | 5] = isAtTip ? spine[from | 5] + xy * reach : spine[from | 5]
      spine[to | 6] = isAtTip ? spine[from | 6] + xz * reach : spine[from | 6]
      const { turns } = binding
      // The first turn is the one round the bearer.
      const rolls = isBranch && (binding.roll.length === 0 || Number.isNaN(+readNumber(binding.roll, row)))
      for (let at = rolls ? 0 : 1; at < turns.length; at++) {
        const { source, usual, isEmpty, axis, radiansPerUnit, branchDefault } = turns[at]
        let angle = usual !== undefined ? usual[row] : Number.NaN
        if (!(Math.abs(angle) < LARGEST) && isEmpty === false) angle = +readNumber(source, row)
        if (Number.isNaN(angle)) angle = isBranch ? branchDefault * (at === 0 ? 1 : DEGREE) : 0
        else if (at > 0) angle *= radiansPerUnit
        if (at === 0) angle = (angle + verticilAngle[node]) * DEGREE
        if (angle === 0) continue
        sineAndCosine(trigonometry, angle)
        const sin = trigonometry[0]
        const cos = trigonometry[1]
        if (axis === 0) {
          const x = yx
          const y = yy
          const z = yz
          yx = cos * x + sin * zx
          yy = cos * y + sin * zy
          yz = cos * z + sin * zz
          zx = cos * zx - sin * x
          zy = cos * zy - sin * y
          zz = cos * zz - sin * z
        } else if (axis === 1) {
          const x = zx
          const y = zy
          const z = zz
          zx = cos * x + sin * xx
          zy = cos * y + sin * xy
          zz = cos * z + sin * xz
          xx = cos * xx - sin * x
          xy = cos * xy - sin * y
          xz = cos * xz - sin * z
        } else {
          const x = xx
          const y = xy
          const z = xz
          xx = cos * x + sin * yx
          xy = cos * y + sin * yy
          xz = cos * z + sin * yz
          yx = cos * yx - sin * x
          yy = cos * yy - sin * y
          yz = cos * yz - sin * z
        }
      }
      const hasTurned =
        spine[to] !== xx ||
        spine[to | 1] !== xy ||
        spine[to | 2] !== xz ||
        section[to] !== yx ||
        section[to | 1] !== yy ||
        section[to | 2] !== yz ||
        section[to | 4] !== zx ||
        section[to | 5] !== zy ||
        section[to | 6] !== zz
      spine[to] = xx
      spine[to | 1] = xy
      spine[to | 2] = xz
      section[to] = yx
      section[to | 1] = yy
      section[to | 2] = yz
      section[to | 4] = zx
      section[to | 5] = zy
      section[to | 6] = zz
      kind[node] = RECONSTRUCTED
      traits[node] = (isAtTip ? AT_TIP : 0) | (hasTurned ? TURNED : 0)
      return hasTurned ? DRAW | BEND : DRAW
    }
  },
)
