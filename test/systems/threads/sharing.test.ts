import { expect, it } from 'vitest'
import { bind, defineModel, getNumber, type ModelContext, over } from '../../../src/index.ts'
import { isShareable } from '../../../src/systems/models/loops/sharing.ts'
import { makePlan } from '../../../src/systems/models/plan/make-plan.ts'

const heightOf = (context: ModelContext) => getNumber(context.world, context.node, 'height')
const twice = (random: () => number) => random() + random()
const model = (more: object) => defineModel({ process: 'grow', nodeIndependent: true, run() {}, ...more })()
const listing = model({ inputs: { areas: { list: true } } })

it.each([
  ['takes no context', true, model({ run: (plant) => plant })],
  ['takes its context apart', true, model({ run: (_plant, _p, { random }) => twice(random) })],
  ['reads fields of its context', true, model({ run: (_plant, _p, context) => context.step + twice(context.random) })],
  ['reads a list of other nodes', true, bind(listing, { areas: over({ Leaf: 'area' }) })],
  ['names the world', false, model({ run: (_plant, _p, { world, node }) => getNumber(world, node, 'height') })],
  ['hands its context on', false, model({ run: (_plant, _p, context) => heightOf(context) })],
  ['gathers its arguments', false, model({ run: (...all) => heightOf(all[2]) })],
  ['makes no promise', false, model({ nodeIndependent: false })],
  ['adds organs', false, model({ structural: true })],
  ['writes text', false, model({ outputs: { stage: { default: 'seed' } } })],
  ['keeps a list on its node', false, model({ outputs: { history: { list: true } } })],
  ['has a scope of its own', false, bind(listing, { areas: over({ Leaf: 'area' }) }, { scope: () => 1 })],
])('a model that %s is shared: %s', (_, isShared, each) => {
  const { units } = makePlan({ Plant: [each], Leaf: [model({ outputs: { area: {} } })] })
  expect(units.filter(({ head }) => head.entry.symbol === 'Plant').map(isShareable)).toEqual([isShared])
})
