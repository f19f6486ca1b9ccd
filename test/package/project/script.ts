import { createWorld, descendants } from 'phytomer'
import { load, save } from 'phytomer/node'

const world = createWorld()
const sprig = await load(world, 'sprig.opf')
await save(world, sprig, 'sprig.glb')
console.log(descendants(world, sprig, { self: true }).length)
