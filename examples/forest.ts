// Grows one tree, shows five moments of its life as a forest of 20,000, and draws it:
//   npm run build && npx jiti examples/forest.ts forest.png
import { writeFile } from 'node:fs/promises'
import { clone, createRandom, createWorld, type Placement, placePlant, scatter, sow, startGrowth, tick } from 'phytomer'
import { tree } from 'phytomer/library'
import { renderImage } from 'phytomer/node'

const [file = 'forest.png', width = '960'] = process.argv.slice(2)

/** Steps at which the tree is kept: young, in two summers, and in two weeks of one autumn. */
const MOMENTS = [167, 246, 297, 304, 305]

const nursery = createWorld()
const world = createWorld()
const [sapling] = sow(nursery, tree(), { count: 1, seed: 2 })
const simulation = startGrowth(nursery, { outputs: {} })
const trees = MOMENTS.map((step) => {
  while (simulation.step < step) tick(nursery)
  return clone(nursery, sapling, { into: world })
})

/** Metres from the edge of a glade that winds away from the camera, along +y. Negative inside it. */
const fromGlade = (x: number, y: number): number =>
  Math.abs(x - 20 * Math.sin(y / 42) + 6) - 10 - 13 * Math.exp(-((y / 55) ** 2))

const random = createRandom(1)

/** Young trees line the glade, and those that have turned stand in groves. */
function chooseTree(x: number, y: number, edge: number): number {
  if (edge < 4 && random() < 0.5) return 0
  const isTurned = random() < 0.22 + 0.3 * Math.sin(x / 23 + y / 61) * Math.sin(y / 34)
  return (isTurned ? 3 : 1) + Math.floor(2 * random())
}

const places: Placement[][] = trees.map(() => [])
for (let y = -30; y < 1400; y += 8) {
  for (let x = -0.55 * y - 90; x < 0.55 * y + 90; x += 8) {
    const position = [x + 6.5 * random(), y + 6.5 * random(), 0]
    const edge = fromGlade(position[0], position[1])
    if (edge < 0 && (y < 10 || random() > 0.05)) continue
    const stature = 1.05 + 0.25 * Math.sin(x / 37 + 2 * Math.sin(y / 71)) * Math.cos(y / 53)
    const scale = stature * (0.7 + 0.6 * random())
    places[chooseTree(x, y, edge)].push({ position, scale, rotation: 2 * Math.PI * random() })
  }
}
places[4].push({ position: [3, 4, 0], scale: 0.95 })
places[2].push({ position: [12, 26, 0], scale: 0.9 })
for (const [at, plant] of trees.entries()) {
  const [own, ...others] = places[at]
  placePlant(world, plant, own)
  scatter(world, plant, others)
}

const picture = await renderImage(world, {
  width: Number(width),
  height: Number(width) / 2,
  bounds: { min: [-34, 20, 1], max: [34, 60, 24] },
  azimuth: -90,
  elevation: 8,
  sun: { azimuth: -162, elevation: 33 },
  ground: '#a9b85c',
  haze: 850,
})
await writeFile(file, picture)
