import { tableFromIPC } from 'apache-arrow'
import fc from 'fast-check'
import Papa from 'papaparse'
import { createTableEncoder, writeArrow, writeCsv } from 'phytomer/io'
import { expect, test } from 'vitest'

const csv = (table, options) => new TextDecoder().decode(writeCsv(table, options))
const column = (values, more) => ({ rowCount: values.length, columns: [{ name: 'a', values, ...more }] })
const cells = (table) => csv(table, { header: false }).split('\n').slice(0, -1)
const DAY = new Date('2024-02-01')

test('text that a spreadsheet would run is marked as text, while numbers and lone signs are left alone', () => {
  const written = cells(column(['=1+1', '+a', '-5', '@b', ' =c', -5, -1e-7, '+', 'a-b']))
  expect(written).toEqual(["'=1+1", "'+a", "'-5", "'@b", "' =c", '-5', '-1e-7', '+', 'a-b'])
  expect(csv({ rowCount: 0, columns: [{ name: '=x', values: [] }] })).toBe("'=x\n")
})

test('absence, NaN, empty text, dates, flags and lists are told apart in a CSV', () => {
  const written = cells(column([undefined, Number.NaN, '', DAY, true, [1, 2], 'a;=b']))
  expect(written).toEqual(['', 'NaN', '""', '2024-02-01', 'true', '"[1,2]"', '"a;=b"'])
  expect(cells(column(Int32Array.of(-(2 ** 31), 7, 1000), { present: Uint8Array.of(1, 0, 2) }))).toEqual([
    '-2147483648',
    '',
    '1000',
  ])
  expect(cells(column(Float32Array.of(0.1, 16777216)))).toEqual(['0.1', '16777216'])
})

test('a CSV parser gets back any number exactly, and any text', () => {
  const rows = fc.array(fc.tuple(fc.oneof(fc.double(), fc.integer()), fc.float(), fc.string({ unit: 'binary' })))
  const check = (drawn) => {
    const lists = [
      Float64Array.from(drawn, (row) => row[0]),
      Float32Array.from(drawn, (row) => row[1]),
      drawn.map((row) => `a${row[2]}`),
    ]
    const text = csv({ rowCount: drawn.length, columns: lists.map((values, at) => ({ name: `c${at}`, values })) })
    const { data } = Papa.parse(text, { delimiter: ',', newline: '\n', skipEmptyLines: true })
    const read = data.slice(1).map(([real, short, words]) => [Number(real), Math.fround(Number(short)), words])
    expect(read).toEqual(drawn.map(([real, short, words]) => [real + 0, short + 0, `a${words}`]))
  }
  fc.assert(fc.property(rows, check))
})

test('an Arrow file keeps types, nulls and units', async () => {
  const columns = [
    { name: 'id', values: Int32Array.of(1, 2, 99) },
    { name: 'mass', values: Float64Array.of(Number.NaN, 2), present: Uint8Array.of(1, 0), unit: 'g' },
    { name: 'ripe', values: [undefined, true] },
    { name: 'day', values: [DAY, undefined] },
    { name: '__proto__', values: ['=é', 3] },
  ]
  const table = tableFromIPC(await writeArrow({ rowCount: 2, columns }))
  const { fields } = table.schema
  expect(fields.map(({ type }) => String(type))).toEqual([
    'Int32',
    'Float64',
    'Bool',
    'Timestamp<MILLISECOND, UTC>',
    'Utf8',
  ])
  expect(fields.map((_, at) => [...table.getChildAt(at)])).toEqual([
    [1, 2],
    [Number.NaN, null],
    [null, true],
    [DAY.getTime(), null],
    ['=é', '3'],
  ])
  expect(fields[1].metadata.get('unit')).toBe('g')
  expect(tableFromIPC(await writeArrow(column([]))).numRows).toBe(0)
})

test.each([
  ['csv', (bytes) => bytes.toString().split('\n').slice(1, -1).map(Number)],
  ['arrow', (bytes) => [...tableFromIPC(bytes).getChild('a')]],
])('chunks that reuse their arrays make one %s file', async (format, read) => {
  const encoder = await createTableEncoder(format)
  const values = new Float64Array(2)
  const pieces = [1, 2, 3].map((step) => encoder.append(column(values.fill(step))))
  expect(() => encoder.append(column(values, { name: 'b' }))).toThrow('but the first had ["a"]')
  expect(read(Buffer.concat([...pieces, encoder.finish()]))).toEqual([1, 1, 2, 2, 3, 3])
})

test('a column that is too short, or that changes type in an Arrow file, is refused', async () => {
  expect(() => writeCsv({ ...column([1]), rowCount: 2 })).toThrow('Column "a" has 1 cells')
  const encoder = await createTableEncoder('arrow')
  encoder.append(column([1]))
  expect(() => encoder.append(column(['dry']))).toThrow('began as Float64')
})
