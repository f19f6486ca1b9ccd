import { BEND, DRAW } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import { BRANCH, COMPONENT, type NodeEntity } from '../../../components/nodes.ts'
import { RECONSTRUCTED } from '../../../components/poses.ts'
import { DEGREE } from '../conventions.ts'
import { enterSpace, type Pass } from '../pass.ts'
import { poseLocalNode } from '../pose-node.ts'
import { readNumber } from '../sources.ts'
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
    readNumber,
    turnByStages,
  },
  (roster: Roster, imports): Turn => {
    const { BEND, DRAW, BRANCH, COMPONENT, RECONSTRUCTED, DEGREE, AT_TIP, TURNED } = imports
    const { isCentred, readNumber, turnByStages } = imports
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
      const rolls = isBranch && Number.isNaN(+readNumber(binding.roll, row))
      for (let at = rolls ? 0 : 1; at < turns.length; at++) {
        const { source, axis, radiansPerUnit, branchDefault } = turns[at]
        let angle = +readNumber(source, row)
        if (Number.isNaN(angle)) angle = isBranch ? branchDefault * (at === 0 ? 1 : DEGREE) : 0
        else if (at > 0) angle *= radiansPerUnit
        if (at === 0) angle = (angle + verticilAngle[node]) * DEGREE
        if (angle === 0) continue
        const cos = Math.cos(angle)
        const sin = Math.sin(angle)
        const ux = axis === 0 ? yx : axis === 1 ? zx : xx
        const uy = axis === 0 ? yy : axis === 1 ? zy : xy
        const uz = axis === 0 ? yz : axis === 1 ? zz : xz
        const vx = axis === 0 ? zx : axis === 1 ? xx : yx
        const vy = axis === 0 ? zy : axis === 1 ? xy : yy
        const vz = axis === 0 ? zz : axis === 1 ? xz : yz
        const ax = cos * ux + sin * vx,
          ay = cos * uy + sin * vy,
          az = cos * uz + sin * vz
        const bx = cos * vx - sin * ux,
          by = cos * vy - sin * uy,
          bz = cos * vz - sin * uz
        if (axis === 0) {
          yx = ax
          yy = ay
          yz = az
          zx = bx
          zy = by
          zz = bz
        } else if (axis === 1) {
          zx = ax
          zy = ay
          zz = az
          xx = bx
          xy = by
          xz = bz
        } else {
          xx = ax
          xy = ay
          xz = az
          yx = bx
          yy = by
          yz = bz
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
