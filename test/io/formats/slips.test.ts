import { describe, expect, it } from 'vitest'
import { describeNodes, outline, vertices } from './describe.ts'
import { mtg, open, sample } from './samples.ts'

const FEATURES = { n: 'REAL', s: 'STRING' }
const values = ({ world, root }, name) => describeNodes(world, root).map(({ attributes }) => attributes[name])
const semicolons = (body) => mtg(body, FEATURES).replaceAll('\t', ';')

describe('an MTG with a slip', () => {
  it.each([
    ['an open quote', semicolons('/P1→→→1→"big\n^/U1→→→2'), /^a.mtg:11: a double quote/],
    ['a quote closed too soon', semicolons('/P1\n^/U1→→→1→"big" one\n^<U2→→→2→"x"'), /^a.mtg:12: a double quote/],
    ['a branch turned into a formula', mtg('/P1/U1\n→#NAME?\n^<U2'), /^a.mtg:10: .*spreadsheet/],
    ['spaces for tabs', mtg('/P1→→→1', FEATURES).replaceAll('\t', '  '), /^a.mtg:10: .*Put tabs/],
    ['a second table', mtg('/P1') + mtg('/P2'), /^a.mtg:10: .*second table/],
    ['1.250 among decimal commas', mtg('/P1→→→1,5\n^/U1→→→1.250\n^<U2→→→3,25', FEATURES), /--decimal-mark/],
  ])('is refused for %s', async (_, text, message) => {
    await expect(open('a.mtg', text)).rejects.toThrow(message)
  })

  it('names a pair of quotes that swallows rows', async () => {
    const { warnings } = await open('a.mtg', semicolons('/P1→→→1→"big\n^/U1→→→2→5"'))
    expect(warnings).toEqual([expect.stringMatching(/^a.mtg:11: .*runs over 2 lines/)])
  })

  it('names each failed formula, and still takes any other # for a comment', async () => {
    const file = await open('a.mtg', mtg('/P1→→→#DIV/0!→#N/A\n#NOTE!\n^/U1→→→2 # cm→#why?', FEATURES))
    expect(values(file, 'n')).toEqual([undefined, 2])
    expect(values(file, 's')).toEqual([undefined, undefined])
    expect(file.warnings).toEqual([expect.stringContaining('"#DIV/0!"'), expect.stringContaining('"#N/A"')])
  })

  it('names a value that a space has joined to an index', async () => {
    const { world, root, warnings } = await open('a.mtg', mtg('/P 1\n^/U1  25'))
    expect(outline(world, root)).toBe('1:/P1 2:/U125>1')
    expect(warnings).toEqual([expect.stringMatching(/^a.mtg:10: .*"\^\/U125"/)])
  })

  it('keeps its decimal commas when a few numbers have a point, but not the other way round', async () => {
    const numbers = async (...cells) => {
      const body = cells.map((cell, at) => `${at ? '^<' : '/'}P${at}→→→${cell}`).join('\n')
      return values(await open('a.mtg', mtg(body, FEATURES)), 'n')
    }
    expect(await numbers('1,5', '1.2', '3,25')).toEqual([1.5, 1.2, 3.25])
    expect(await numbers('1,5', '1.2', '3.25')).toEqual([undefined, 1.2, 3.25])
  })
})

describe('an OPS with a slip', () => {
  it.each([
    ['1;1;sprig.opf;0;0;0;1;0;0;0;"x\n1;2;sprig.opf;0;0;0;1;0;0;0', /^a.ops:1: a double quote/],
    ['1 1 sprig.opf 0 0 0 2 0 0 #REF!', /^a.ops:1: "#REF!" is not a number/],
    ['T 0 0 0 1 1 flat\n#REF!\t1\tsprig.opf\t0 0 0 2 0 0 0', /^a.ops:2: "#REF!" is not a number/],
  ])('is refused for %j', async (text, message) => {
    await expect(open('a.ops', text)).rejects.toThrow(message)
  })

  it('names an empty cell that every row has', async () => {
    const { warnings } = await open('a.ops', '1;1;sprig.opf;0;0;;2;0;0;0')
    expect(warnings).toEqual([expect.stringMatching(/^a.ops:1: .*empty cell/)])
  })

  it('names angles that look like degrees, unless their unit is stated', async () => {
    const text = '1 1 sprig.opf 0 0 0 1 0 0 90\n1 2 sprig.opf 0 0 0 1 0 0 180'
    expect((await open('a.ops', text)).warnings).toEqual([expect.stringMatching(/^a.ops:1: .*--angle-unit deg/)])
    expect((await open('a.ops', text, { angleUnit: 'rad' })).warnings).toEqual([])
  })

  it("names the attributes of an object's root that its row replaces", async () => {
    const readFile = () => sample('sprig.opf').replace('<Variety>', '<rotation>3</rotation><Variety>')
    const { warnings } = await open('a.ops', '1 1 b.opf 0 0 0 1 0 0 0', { readFile })
    expect(warnings).toEqual([expect.stringMatching(/^a.ops:1: .*replaces.*rotation/)])
  })
})

describe('an OPF with a slip', () => {
  const withInRoot = (xml) => open('a.opf', sample('sprig.opf').replace('<Variety>', `${xml}<Variety>`))

  it('does not join the numbers of nested elements into one', async () => {
    const file = await withInRoot('<L><a>1</a><b>2</b></L>')
    expect(values(file, 'L')[0]).toBeUndefined()
    expect(file.warnings).toEqual([expect.stringContaining('"L" holds elements')])
  })

  it('is refused for a node under a misspelt link', async () => {
    await expect(withInRoot('<Branch class="Leaf" scale="2" id="90"/>')).rejects.toThrow(/"Branch" is a node/)
  })

  it('names an attribute that a node has twice', async () => {
    const file = await withInRoot('<L>1</L><L>2</L>')
    expect(values(file, 'L')[0]).toBe(2)
    expect(file.warnings).toEqual([expect.stringContaining('has L twice')])
  })

  it('keeps the first of two geometries, and names the second', async () => {
    const second = '<geometry><shapeIndex>99</shapeIndex></geometry>'
    const clean = await open('sprig.opf')
    const file = await open('a.opf', sample('sprig.opf').replace('</geometry>', `$&${second}`))
    expect(vertices(file.world, file.root)).toEqual(vertices(clean.world, clean.root))
    expect(file.warnings).toEqual([expect.stringContaining('second geometry')])
  })
})
