import { BEND, DRAW, LOOK } from '../../../components/changes.ts'
import { defineKernel, STRETCH } from '../../../components/kernel.ts'
import { readColor } from '../colors.ts'
import { IDLE, type Roster } from './roster.ts'

/** Gives the nodes that were handed on their colours and, if it `bends`, their curves, as far as those exist. */
export const finishNodes = defineKernel({ BEND, DRAW, LOOK, IDLE, STRETCH, readColor }, (roster: Roster, imports) => {
  const { BEND, DRAW, LOOK, IDLE, STRETCH, readColor } = imports
  const { recipes, offsets, upright, handed } = roster
  const { measure, bend } = roster.bender
  const { changes, symbol, row, plant: plantOf } = roster.nodes
  const { color: colors } = roster.geometry
  const { changes: plantChanges } = roster.plants
  const beams = new Int32Array(STRETCH)
  function bendNodes(count: number): void {
    for (let at = 0; at < count; at++) {
      const node = handed[at]
      const marks = bend(node, beams[at], false)
      changes[node] = (changes[node] & ~BEND) | marks
      if (marks === BEND) plantChanges[plantOf[node]] |= BEND
    }
  }
  function measureNodes(count: number, bends: boolean): number {
    let measured = 0
    for (let at = 0; at < count; at++) {
      const node = handed[at]
      const plant = plantOf[node]
      if (offsets[plant] === IDLE) continue
      const recipe = (offsets[plant] + symbol[node]) | 0
      const { color, arch } = recipes.bindings[recipe]
      const change = changes[node]
      if ((change & LOOK) !== 0) {
        if (color !== undefined) colors[node] = readColor(color, row[node])
        changes[node] = (change & ~LOOK) | DRAW
      }
      if ((change & BEND) === 0) continue
      if (arch === undefined || bends === false) plantChanges[plant] |= BEND
      else {
        beams[measured] = measure(node, recipes.styles[recipe], arch, upright[plant] === 1)
        handed[measured] = node
        measured = (measured + 1) | 0
      }
    }
    return measured
  }
  return (count: number, bends: boolean): void => bendNodes(measureNodes(count, bends))
})
