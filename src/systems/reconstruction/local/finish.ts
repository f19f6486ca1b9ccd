import { BEND, DRAW, LOOK } from '../../../components/changes.ts'
import { defineKernel } from '../../../components/kernel.ts'
import { readColor } from '../colors.ts'
import { IDLE, type Roster } from './roster.ts'

/** Gives the nodes that were handed on their colours and, if it `bends`, their curves, as far as those exist. */
export const finishNodes = defineKernel(
  { BEND, DRAW, LOOK, IDLE, readColor },
  ({ nodes, geometry, plants, recipes, offsets, handed, bend }: Roster, { BEND, DRAW, LOOK, IDLE, readColor }) => {
    const { changes, symbol, row, plant: plantOf } = nodes
    const { color: colors } = geometry
    const { changes: plantChanges } = plants
    return function finishNodes(count: number, bends: boolean): void {
      for (let at = 0; at < count; at++) {
        const node = handed[at]
        const plant = plantOf[node]
        if (offsets[plant] === IDLE) continue
        const recipe = (offsets[plant] + symbol[node]) | 0
        const { color, arch } = recipes.bindings[recipe]
        let change = changes[node]
        if ((change & LOOK) !== 0) {
          if (color !== undefined) colors[node] = readColor(color, row[node])
          change = (change & ~LOOK) | DRAW
        }
        if ((change & BEND) !== 0 && arch !== undefined && bends === true) {
          change = (change & ~BEND) | bend(node, recipes.styles[recipe], arch, false)
        }
        changes[node] = change
        plantChanges[plant] |= change & BEND
      }
    }
  },
)
