import { renewColumns } from '../../../components/kernel.ts'
import { stateOf, type World } from '../../../components/world.ts'
import { redrawOf } from '../../instances/redraw-slid.ts'
import type { Binding } from '../binding.ts'
import { NO_SHORTCUTS, type Roster, type Shortcuts } from './roster.ts'

/** Rows of a table. A smaller one would not repay compiling the loop again each time that it grows. */
const LARGE = 2 ** 14

const createHolder = (): {
  shortcuts?: Shortcuts
  from?: Roster
  roster?: Roster
  bindings?: readonly Binding[]
} => ({})

/** The roster with its shortcuts, which are for the recipes of the sweep's first style. It is kept while they stay the same. */
export function withShortcuts(world: World, roster: Roster): Roster {
  const holder = stateOf(world, createHolder)
  const { lengths, styles } = roster.recipes
  const { bindings } = styles[1]
  const redraw = redrawOf(world)
  if (holder.from === roster && holder.bindings === bindings && holder.shortcuts?.redraw === redraw)
    return holder.roster as Roster
  holder.bindings = bindings
  const rows = (recipe: number): number => lengths[recipe]?.length ?? 0
  const [firstRecipe = -1, secondRecipe = -1] = world.status.tables
    .map(({ number }) => 1 + number)
    .filter((recipe) => rows(recipe) >= LARGE)
    .sort((a, b) => rows(b) - rows(a))
  const shortcuts = renewColumns(holder.shortcuts, {
    redraw,
    firstRecipe,
    firstLengths: lengths[firstRecipe] ?? NO_SHORTCUTS.firstLengths,
    secondRecipe,
    secondLengths: lengths[secondRecipe] ?? NO_SHORTCUTS.secondLengths,
  })
  if (shortcuts !== holder.shortcuts || holder.from !== roster) {
    Object.assign(holder, { shortcuts, from: roster, roster: { ...roster, shortcuts } })
  }
  return holder.roster as Roster
}
