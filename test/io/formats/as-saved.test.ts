import { readWeather } from 'phytomer/io'
import { describe, expect, it } from 'vitest'
import { describeNodes, vertices } from './describe.ts'
import { mtg, open, sample } from './samples.ts'

const contents = ({ world, root }) => [describeNodes(world, root), vertices(world, root)]
const firstNode = ({ world, root }) => describeNodes(world, root)[0].attributes

async function expectSame(name, data, savedAs = name) {
  const file = await open(savedAs, data)
  expect(contents(file)).toEqual(contents(await open(name)))
  return file.warnings
}

const SAVINGS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'trailing tabs and empty rows': (text) => text.replaceAll('\n', '\t\t\n\t\n'),
}

describe.each(['shoot.mtg', 'sprig.opf', 'slab.gwa', 'plot.ops'])('%s', (name) => {
  it.each(Object.keys(SAVINGS))('is the same with %s and a name in capitals', async (saving) => {
    expect(await expectSame(name, SAVINGS[saving](sample(name)), name.toUpperCase())).toEqual([])
  })
})

const cells = (text, change, separator) =>
  text
    .split('\n')
    .map((line) => line.split('\t').map(change).join(separator))
    .join('\n')
const withCommas = (cell) => cell.replace(/(?<=\d)\.(?=\d)/g, ',')

describe('a table from a spreadsheet', () => {
  it.each([
    ['quotes', (cell) => cell && `"${cell}"`, '\t'],
    ['decimal commas', withCommas, '\t'],
    ['semicolons and decimal commas', withCommas, ';'],
    ['commas and quotes', (cell) => `"${cell}"`, ','],
  ])('is the same with %s', async (_, change, separator) => {
    for (const name of ['shoot.mtg', 'plot.ops']) {
      expect(await expectSame(name, cells(sample(name), change, separator))).toEqual([])
    }
  })

  it.each([
    ['a title', /^/, 'Orchard survey, 2021\n\n'],
    ['keywords in lower case', /^(?:[A-Z]+:|ENTITY-CODE.*)/gm, (words) => words.toLowerCase()],
    ['ISO dates', /(\d\d)\/(\d\d)\/2021/g, '2021-$2-$1'],
    ['short dates', /(\d\d)\/(\d\d)\/2021/g, '$1.$2.21'],
    ['the name of a month', '21/04/2021', '21 Apr 2021'],
    ['a time of day', '21/04/2021', '21/04/2021 12:00:00 AM'],
    ['a date in words', '21/04/2021', 'Wednesday, April 21st, 2021'],
    ['a compact date', '21/04/2021', '20210421'],
    ['thousands', '1250.75', '1,250.75'],
  ])('is the same MTG with %s', async (_, before, after) => {
    expect(await expectSame('shoot.mtg', sample('shoot.mtg').replace(before, after))).toEqual([])
  })

  it.each([
    ['shoot.mtg', 'ENTITY-CODE', 25],
    ['plot.ops', '# Two', 1],
  ])('is the same %s with a caption above %s, which is named', async (name, start, line) => {
    const warnings = await expectSame(name, sample(name).replace(start, `Survey 2021\n${start}`))
    expect(warnings).toEqual([expect.stringContaining(`${name}:${line}: "Survey 2021"`)])
  })

  it('may have its titles written as words', async () => {
    const text = mtg('/P1→→→2.5', { dry_mass: 'REAL' }).replace('\tdry_mass', '\tDry Mass')
    expect(firstNode(await open('a.mtg', text))).toEqual({ dry_mass: 2.5 })
    expect([...readWeather('Date,Atmosphere Co2 Ppm\n2021-06-21,410\n2021-06-22,411').columns.Ca]).toEqual([410, 411])
  })

  it('is not silently shifted by an empty cell of an OPS', async () => {
    const { warnings } = await open('a.ops', sample('plot.ops').replace('\t1.5\t', '\t\t'))
    expect(warnings).toEqual([expect.stringMatching(/^a.ops:4: .*empty cell/)])
  })

  it('is refused for an infinite temperature', () => {
    expect(() => readWeather('date,T\n2021-06-21,inf\n2021-06-22,3', { file: 'a.csv' })).toThrow(/^a.csv:2: T is "inf"/)
  })
})

describe('what could be read in two ways', () => {
  it('names the option that settles 1,250', async () => {
    const text = mtg('/P1→→→1,250', { n: 'REAL' })
    await expect(open('a.mtg', text)).rejects.toThrow(/^a.mtg:10: .*decimalMark/)
    expect(firstNode(await open('a.mtg', text, { decimalMark: 'comma' })).n).toBe(1.25)
    expect(firstNode(await open('a.mtg', text, { decimalMark: 'point' })).n).toBe(1250)
  })

  it('names the option for dates that start with the month', async () => {
    const text = mtg('/P1→→→04/21/2021', { d: 'DD/MM/YY' })
    expect((await open('a.mtg', text)).warnings).toEqual([expect.stringContaining('--date-order month-first')])
    expect(firstNode(await open('a.mtg', text, { dateOrder: 'month-first' })).d).toEqual(new Date('2021-04-21'))
  })
})

describe('a legacy encoding', () => {
  const opf = (encoding, bytes) =>
    Buffer.from(sample('sprig.opf').replace('UTF-8', encoding).replace('Doyenné &amp; co', bytes), 'latin1')

  it.each([
    ['GBK', '\xc0\xe6', '梨'],
    ['Cp1251', '\xc3\xf0\xf3\xf8\xe0', 'Груша'],
    ['UTF-8', '5 \x80', '5 €'],
    ['UTF-8', '\xc3\xa9t\xc3\xa9 pass\xe9', 'été passé'],
  ])('is decoded in a document that declares %s and holds %j', async (encoding, bytes, text) => {
    expect(firstNode(await open('a.opf', opf(encoding, bytes))).Variety).toBe(text)
  })

  it('is refused if it is unknown', async () => {
    await expect(open('a.opf', opf('runic', '\xe9'))).rejects.toThrow('a.opf: its encoding, runic, is not known')
  })
})
