import { addNode, createMaterial, createReferenceMesh, createWorld, maps, setOrgan } from '../../src/index.ts'
import { write } from '../../src/io/index.ts'

/** The files of a scene that cites one bush, of a root and 100 leaves, at each point of a 1 m grid. */
export async function repeatedBush(count: number) {
  const world = createWorld()
  const plant = addNode(world, undefined, { symbol: 'Plant', scale: 1 })
  const leaf = createReferenceMesh(
    { positions: [0, 0, 0, 0.4, -0.05, 0.3, 0.4, 0.05, 0.3], triangles: [0, 1, 2] },
    { material: createMaterial({ diffuse: [0.3, 0.6, 0.2, 1] }) },
  )
  for (let at = 0; at < 100; at++) {
    const transformation = maps.place({ rotate: [0, 0, 2.4 * at], translate: [0, 0, at / 100] })
    setOrgan(world, addNode(world, plant, { link: '+', symbol: 'Leaf' }), leaf, { transformation })
  }
  const side = Math.ceil(Math.sqrt(count))
  const rows = Array.from({ length: count }, (_, at) =>
    [1, at + 1, 'bush.opf', at % side, Math.floor(at / side), 0, 1, 0, 0, at % 6].join('\t'),
  )
  const bush = (await write(world, plant, 'bush.opf')).get('bush.opf')
  return { 'field.ops': `T 0 0 0 ${side} ${side} flat\n${rows.join('\n')}\n`, 'bush.opf': Buffer.from(bush) }
}
