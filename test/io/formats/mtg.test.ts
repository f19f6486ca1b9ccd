import { addNode, createWorld, findNode, getAttribute, getAttributes, observationsOf, setAttribute } from 'phytomer'
import { describe, expect, it } from 'vitest'
import { describeNodes, outline } from './describe.ts'
import { mtg, open, roundTrip, sample } from './samples.ts'
import { gridOf, workbookParts, zip } from './workbooks.ts'

const shape = async (body) => {
  const { world, root } = await open('a.mtg', mtg(body))
  return outline(world, root)
}
const values = ({ world, root }, name) => describeNodes(world, root).map(({ attributes }) => attributes[name])

describe('reading an MTG', () => {
  it('hangs each node from the one written before it, whatever their scales', async () => {
    expect(await shape('/P1/U1/E1<<E3\n→+U1/E1\n→^<E2\n^<E4\n^<U2/E1')).toBe(
      '1:/P1 2:/U1>1 3:/E1>2 4:<E2>3 5:<E3>4 6:+U1>5 7:/E1>6 8:<E2>7 9:<E4>5 10:<U2>9 11:/E1>10',
    )
  })

  it('puts a scene of id 0 above several plants', async () => {
    expect(await shape('/P1/U\n/P2')).toBe('0:/Scene 1:/P1>0 2:/U>1 3:/P2>0')
  })

  it('gives an axis that goes on after its branch back to the bearer', async () => {
    expect(await shape('/P1/U1/E1\n^+U2\n→/E1\n^<E2')).toBe('1:/P1 2:/U1>1 3:/E1>2 4:+U2>3 5:/E1>4 6:<E2>3')
  })

  it('shares values over a dotted range only', async () => {
    const file = await open('a.mtg', mtg('/E1<<E3→→→7\n^<E4<.<E6→→→8\n^+.+E8→→→9', { n: 'INT' }))
    expect(values(file, 'n')).toEqual([undefined, undefined, 7, 8, 8, 8, 9, 9])
  })

  it('types each cell, and keeps later observations apart from the attributes', async () => {
    const { world, root, warnings } = await open('shoot.mtg')
    const measured = findNode(world, root, 6)
    expect(warnings).toEqual([])
    expect(getAttribute(world, root, 'Note')).toBe('Passé crassane')
    expect({ ...getAttributes(world, measured) }).toEqual({
      Length: 1250.75,
      Buds: 1,
      Alive: true,
      Seen: new Date('2021-05-03'),
    })
    expect(observationsOf(world, measured)).toEqual([{ Length: 13.25, Seen: new Date('2021-06-17') }])
    expect(observationsOf(world, root)).toEqual([])
  })

  it('warns of a word in a number column, with its line', async () => {
    const file = await open('a.mtg', mtg('/P1→→→dead\n^/U1→→→NA\n^/E1→→→4 # cm', { n: 'REAL' }))
    expect(values(file, 'n')).toEqual([undefined, undefined, 4])
    expect(file.warnings).toEqual(['a.mtg:10: n is "dead", which is not a number. It is left out.'])
  })

  it.each([
    ['/P1\n^/S1', /^a.mtg:10: symbol "S".* P, U and E/],
    ['/P1\n→→+U1', /^a.mtg:10: .*column to its left/],
    ['/P1\n→/U1\n^/U2\n→^<U3', /^a.mtg:12: .*no node is there/],
    ['P1', /^a.mtg:9: .*link/],
    ['/E3<<E3', /^a.mtg:9: .*larger/],
    ['/E<<E3', /^a.mtg:9: .*index/],
    ['*', /^a.mtg:9: /],
    ['', /no node/],
  ])('refuses %j at its line', async (body, message) => {
    await expect(shape(body)).rejects.toThrow(message)
  })

  it('refuses FORM-B', async () => {
    await expect(open('a.mtg', mtg('/P1').replace('FORM-A', 'FORM-B'))).rejects.toThrow(/^a.mtg:1: FORM-B/)
  })
})

describe('reading a workbook', () => {
  const sheets = { Notes: [['Orchard 3']], Pear: gridOf(sample('shoot.mtg')) }

  it('gives what the text gives, from the sheet that is named', async () => {
    const book = await open('a.XLSM', zip(workbookParts(sheets)), { sheet: 'Pear' })
    const text = await open('shoot.mtg')
    expect(describeNodes(book.world, book.root)).toEqual(describeNodes(text.world, text.root))
  })

  it.each([undefined, 'Plum'])('lists the sheets when the sheet %s will not do', async (sheet) => {
    await expect(open('a.xlsx', zip(workbookParts(sheets)), { sheet })).rejects.toThrow('"Notes" and "Pear"')
  })

  it.each([
    [false, 44307],
    [true, 42845],
  ])('reads day numbers, formulas, rich text and flags (1904: %s)', async (date1904, day) => {
    const rich = { t: 'inlineStr', xml: '<is><r><t>a\tb</t></r><r><t> c</t></r><rPh><t>x</t></rPh></is>' }
    const cells = [day, { t: 'n', xml: '<f>1+1</f><v>2</v>' }, rich, { t: 'b', xml: '<v>1</v>' }]
    const features = { d: 'DD/MM/YY', n: 'REAL', s: 'STRING', b: 'BOOLEAN', e: 'REAL' }
    const grid = [...gridOf(mtg('', features)), ['/P1', '', '', ...cells, { t: 'e', xml: '<v>#DIV/0!</v>' }]]
    const { world, root } = await open('a.xlsx', zip(workbookParts({ grid }, { date1904 })))
    expect({ ...getAttributes(world, root) }).toEqual({ d: new Date('2021-04-21'), n: 2, s: 'a\tb c', b: true })
  })
})

describe('writing an MTG', () => {
  it('puts a node on each row, and a branch one column to the right', async () => {
    const { text } = await roundTrip(await open('a.mtg', mtg('/P1/U1→→→2.5\n→+U2\n^<U3', { n: 'REAL' })), 'b.mtg')
    expect(text.replaceAll('\t', '→').split('\n\n').slice(-2)).toEqual([
      'FEATURES:\nNAME→TYPE\nn→REAL',
      'MTG:\nENTITY-CODE→→n\n/P1\n^/U1→→2.5\n→+U2\n^<U3\n',
    ])
  })

  it.each(['a\tb', 'a\nb', 'no #3', 'NA', 'missing'])('refuses the text %j, which has no escape', async (text) => {
    const file = await open('shoot.mtg')
    setAttribute(file.world, file.root, 'Note', text)
    await expect(roundTrip(file, 'b.mtg')).rejects.toThrow(/^b.mtg: an MTG cannot hold .* Note of node 1/)
  })

  it.each([
    [{ symbol: 'A', scale: 2 }, 'both scales 1 and 2'],
    [{ symbol: 'A1', scale: 2 }, 'would read back'],
    [{ symbol: 'Big leaf', scale: 2 }, '"Big leaf"'],
  ])('refuses %j under A12', async (child, message) => {
    const world = createWorld()
    const root = addNode(world, undefined, { symbol: 'A', scale: 1, index: 12 })
    addNode(world, root, child)
    await expect(roundTrip({ world, root }, 'b.mtg')).rejects.toThrow(message)
  })
})
