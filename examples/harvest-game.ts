// A bitecs game whose own world holds the plants, and whose farmer picks the ears as they ripen:
//   npm run build && npx jiti examples/harvest-game.ts
import { addComponent, addEntity, createWorld as createEcs, hasComponent, query } from 'bitecs'
import {
  advance,
  createWorld,
  findNode,
  getNumber,
  idOf,
  isNode,
  nodesOf,
  poseOf,
  prune,
  rootOf,
  schedule,
  sow,
  startGrowth,
} from 'phytomer'
import { maize } from 'phytomer/library'

const Position = { x: [] as number[], y: [] as number[] }
/** `target` outlives a tick, so it is a node's id. An entity would be given to something else once its organ had gone. */
const Farmer = { target: [] as (number | undefined)[], ears: [] as number[], grams: [] as number[] }
const Ripe = { grams: [] as number[] }

/** Metres a second. */
const WALKING_SPEED = 1.4
const CARBON_IN_DRY_MATTER = 0.45
const FRAME_SECONDS = 1 / 60

const ecs = createEcs()
const farmer = addEntity(ecs)
addComponent(ecs, farmer, Position)
addComponent(ecs, farmer, Farmer)
Position.x[farmer] = Position.y[farmer] = Farmer.ears[farmer] = Farmer.grams[farmer] = 0

const world = createWorld({ ecs })
const field = rootOf(world, sow(world, maize(), { count: 12, density: 6 })[0])
const season = startGrowth(world)

/** A system of the game's, run in each tick: it puts the game's components on organs. */
function markRipeEars(): void {
  for (const ear of nodesOf(world, 'Ear')) {
    if (hasComponent(ecs, ear, Ripe) || (getNumber(world, ear, 'expansion') ?? 0) < 0.95) continue
    addComponent(ecs, ear, Ripe)
    addComponent(ecs, ear, Position)
    ;[Position.x[ear], Position.y[ear]] = poseOf(world, ear)?.base ?? [0, 0]
    Ripe.grams[ear] = (getNumber(world, ear, 'carbon') ?? 0) / CARBON_IN_DRY_MATTER
  }
}

/** A removed organ keeps its entity, and so its components, until the end of the next tick. */
const ripeEars = (): number[] => Array.from(query(ecs, [Ripe, Position])).filter((ear) => isNode(world, ear))

const distanceTo = (ear: number): number =>
  Math.hypot(Position.x[ear] - Position.x[farmer], Position.y[ear] - Position.y[farmer])

/** A system of the game's, run in each frame. */
function walkAndPick(seconds: number): void {
  const target = Farmer.target[farmer]
  const chosen = target === undefined ? undefined : findNode(world, field, target)
  const ear = chosen ?? ripeEars().sort((a, b) => distanceTo(a) - distanceTo(b))[0]
  if (ear === undefined) return
  Farmer.target[farmer] = idOf(world, ear)
  const share = Math.min(1, (WALKING_SPEED * seconds) / distanceTo(ear))
  Position.x[farmer] += share * (Position.x[ear] - Position.x[farmer])
  Position.y[farmer] += share * (Position.y[ear] - Position.y[farmer])
  if (share < 1) return
  Farmer.ears[farmer]++
  Farmer.grams[farmer] += Ripe.grams[ear]
  console.log(`Day ${season.step}: picked ear ${idOf(world, ear)}, ${Ripe.grams[ear].toFixed(0)} g`)
  prune(world, ear)
}

const pace = { stepsPerSecond: 2, systems: [...schedule, markRipeEars] }
while (!advance(world, FRAME_SECONDS, pace).hasEnded || ripeEars().length > 0) walkAndPick(FRAME_SECONDS)

const left = nodesOf(world, 'Ear').length
console.log(
  `${Farmer.ears[farmer]} ears in the basket, ${Farmer.grams[farmer].toFixed(0)} g; ${left} left in the field`,
)
