import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { describe, expect, it } from 'vitest'
import { createWorld, cylinderMesh, findNode, getAttribute, leafMesh } from '../../src/index.ts'
import { ticksOf } from '../../src/render/color/colormaps.ts'
import { diagramSvg, layOutDiagram, takeDiagram, takeGallery } from '../../src/render/index.ts'
import { treeFrom } from '../geometry/case-forms.ts'

const SHOOT = [
  [1, null, '/', 'Plant', 1, 1],
  [2, 1, '/', 'Internode', 1, 2, { Length: 2 }],
  [3, 2, '+', 'Leaf', 1, 2, { Length: 4 }],
  [4, 2, '<', 'Internode', 2, 2, { Length: 1 }],
  [5, 4, '+', 'Leaf', 2, 2],
]

function worldOf(...trees) {
  const world = createWorld()
  return { world, roots: trees.map((rows) => treeFrom(world, rows)) }
}

function readSvg(svg) {
  expect(XMLValidator.validate(svg)).toBe(true)
  const isArray = (name) => ['circle', 'line', 'g', 'text'].includes(name)
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', parseAttributeValue: true, isArray })
  const { circle, g, text } = parser.parse(svg).svg
  return { circles: circle, lines: g[0].line, texts: text }
}

/** The middles of the balls, in pre-order. */
const ballsOf = ({ batches: [{ data, count }] }) =>
  Array.from({ length: count }, (_, slot) =>
    [0, 4, 8].map((row) => Number((data[16 * slot + row + 3] + data[16 * slot + row] / 2).toFixed(4)) + 0),
  )

describe('a diagram', () => {
  it('has a circle for each node and a line from each parent, upright and inside the picture', () => {
    const { circles, lines } = readSvg(diagramSvg(worldOf(SHOOT).world, { width: 400, height: 300 }))
    const [plant, first, left, second, right] = circles
    expect(circles).toHaveLength(5)
    expect(lines.map(({ x1, y1 }) => [x1, y1])).toEqual([plant, first, first, second].map(({ cx, cy }) => [cx, cy]))
    expect([left.cx < first.cx, right.cx > second.cx, second.cy < first.cy]).toEqual([true, true, true])
    expect(circles.every(({ cx, cy }) => cx > 0 && cx < 400 && cy > 0 && cy < 300)).toBe(true)
  })

  it('places a value on the map by its share of the largest, and colours edges apart', () => {
    const options = { color: 'Length', colormap: ['black', 'white'], edgeColor: 'red' }
    const { circles, lines } = readSvg(diagramSvg(worldOf(SHOOT).world, options))
    expect(circles.slice(1, 4).map(({ fill }) => fill)).toEqual(['#808080', '#ffffff', '#404040'])
    expect(circles[4]['fill-opacity']).toBe(0.3)
    expect(lines.map(({ stroke }) => stroke)).toEqual(Array(4).fill('#ff0000'))
  })

  it('can be coloured by a coordinate that it made up, and writes none', () => {
    const { world, roots } = worldOf(SHOOT)
    expect(takeDiagram(world, { color: 'YY' }).legend.range[1]).toBeCloseTo(1.2 + Math.SQRT1_2)
    expect(getAttribute(world, roots[0], 'YY')).toBeUndefined()
  })

  it('keeps names from files as text', () => {
    const symbol = '</text><script>&'
    const svg = diagramSvg(worldOf([[1, null, '/', symbol, 1, 1, { [symbol]: 1 }]]).world, { color: symbol })
    expect(svg).not.toContain('<script>')
    expect(readSvg(svg).texts[0]['#text']).toBe(`${symbol}1`)
  })

  it('keeps measured coordinates, and puts a complex at its first component', () => {
    const { world } = worldOf([
      [1, null, '/', 'Plant', 1, 1],
      [2, 1, '/', 'E', 1, 2, { XX: 1, YY: 2, ZZ: 3 }],
      [3, 2, '<', 'E', 2, 2, { XX: 2, YY: 4, ZZ: 7 }],
    ])
    expect(ballsOf(takeDiagram(world, { projection: '3d' })).flat()).toEqual([1, 2, 3, 1, 2, 3, 2, 4, 7])
    expect(ballsOf(takeDiagram(world))[2]).toEqual([2, 0, 7])
  })

  it('chains successors that are stored as siblings', () => {
    const axis = [[1, null, '/', 'Axis', 1, 1], ...['/', '<', '<'].map((link, at) => [at + 2, 1, link, 'E', at, 2])]
    expect(ballsOf(takeDiagram(worldOf(axis).world)).map(([, , z]) => z)).toEqual([0, 0.2, 1.2, 2.2])
  })

  it('joins what a filter leaves to its nearest ancestor that is left', () => {
    const { circles, lines } = readSvg(diagramSvg(worldOf(SHOOT).world, { filter: { symbol: ['Plant', 'Leaf'] } }))
    expect(lines.map(({ y1 }) => y1)).toEqual([circles[0].cy, circles[0].cy])
  })

  it('sets trees side by side', () => {
    const across = ballsOf(takeDiagram(worldOf(SHOOT, SHOOT).world)).map(([x]) => x)
    expect(Math.min(...across.slice(5))).toBeGreaterThan(Math.max(...across.slice(0, 5)))
  })

  it('is a valid document for an empty world', () => {
    expect(diagramSvg(createWorld())).not.toMatch(/NaN|Infinity/)
    expect(takeDiagram(createWorld()).batches).toEqual([])
  })

  it('replaces coordinates only by force', () => {
    const { world, roots } = worldOf(SHOOT)
    layOutDiagram(world, roots[0])
    expect(() => layOutDiagram(world, roots[0])).toThrow(/has XX already/)
    layOutDiagram(world, roots[0], { angle: 90, force: true })
    expect(getAttribute(world, findNode(world, roots[0], 3), 'XX')).toBeCloseTo(-1)
  })

  it('refuses a layout that nothing supports', () => {
    expect(() => diagramSvg(worldOf(SHOOT).world, { layout: 'organs' })).toThrow(/No node has an organ/)
  })
})

describe('a gallery', () => {
  it('names each mesh once, and colours by name', () => {
    const [stem, leaf] = [cylinderMesh({ name: 'stem' }), leafMesh({ name: 'leaf' })]
    const { figure, batches } = takeGallery([stem, leaf, stem], { color: { leaf: 'red' } })
    expect(figure.labels.map(({ text }) => text)).toEqual(['stem', 'leaf'])
    expect(batches.flatMap(({ colors }) => [...colors])).toEqual([220, 220, 220, 255, 255, 0, 0, 255])
  })

  it('refuses what is not a mesh', () => {
    expect(() => takeGallery([{}])).toThrow(/list of reference meshes/)
  })
})

describe('a colour bar', () => {
  it.each([
    [[0, 1], '0 0.2 0.4 0.6 0.8 1.0'],
    [[-12, 31], '−10 0 10 20 30'],
    [[3, 3], '3'],
    [[0, 2e-6], '0 5e-7 1e-6 1.5e-6 2e-6'],
  ])('marks %j with round values', (range, labels) => {
    expect(ticksOf(range, 5).map(({ label }) => label)).toEqual(labels.split(' '))
  })
})
