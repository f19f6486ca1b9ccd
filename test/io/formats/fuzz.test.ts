import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { createWorld, PhytomerError, roots } from 'phytomer'
import { read, readWeather, write } from 'phytomer/io'
import { expect, it } from 'vitest'
import { open, sample } from './samples.ts'
import { gridOf, workbookParts, zip } from './workbooks.ts'

const RUNS = Number(process.env.FUZZ_RUNS ?? 150)
const TOKENS = [
  ...'\t\n\r\0 "\'#*^/<>+-.,;:&=$0é\\{[',
  ...'<< <.< ++ NaN Inf -1 1e999 99999999999 65536 0.5 NA __proto__ constructor &#0; <a> </a> <a/> ]]> <!-- <?'.split(
    ' ',
  ),
]

const place = fc.noBias(fc.nat(1e6))
const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('insert', 'replace', 'word', 'word', 'cut', 'copy', 'byte', 'line', 'end'),
    at: place,
    from: place,
    length: fc.nat(40),
    token: fc.constantFrom(...TOKENS),
  }),
  { minLength: 1, maxLength: 3 },
)

/** Works on bytes, held as Latin-1 text. */
function mutate(bytes, list) {
  let text = Buffer.from(bytes).toString('latin1')
  for (const { kind, at, from, length, token } of list) {
    const [start, source] = [at, from].map((offset) => offset % (text.length + 1))
    const [head, tail] = [text.slice(0, start), text.slice(start)]
    text = {
      insert: () => head + token + tail,
      replace: () => head + token + tail.slice(token.length),
      word: () => head + tail.replace(/(?<![\w.])[\w.]+/, () => token),
      cut: () => head + tail.slice(length),
      copy: () => head + text.slice(source, source + 5 * length) + tail,
      byte: () => head + String.fromCharCode(from & 255) + tail.slice(1),
      line: () => head + tail.replace(/\n.*/, ''),
      end: () => head,
    }[kind]()
  }
  return Buffer.from(text, 'latin1')
}

function expectClearError(error, name) {
  if (!(error instanceof PhytomerError)) throw error
  expect(error.message).toMatch(new RegExp(`${name}|sprig.opf|slab.gwa`))
}

/** A file is refused with its name, or else it gives a tree that can be written, and read again. */
async function expectResultOrError(name, data) {
  const world = createWorld()
  const readFile = (path) => (['sprig.opf', 'slab.gwa'].includes(path) ? sample(path) : undefined)
  const root = await read(world, name, data, { readFile }).catch((error) => expectClearError(error, name))
  expect(roots(world)).toEqual(root === undefined ? [] : [root])
  if (root === undefined) return
  for (const copy of ['copy.mtg', 'copy.opf', 'copy.ops']) {
    const files = await write(world, root, copy).catch((error) => expectClearError(error, copy))
    if (files) await read(world, copy, files.get(copy), { readFile: (path) => files.get(path) })
  }
}

const neighbour = (path) => readFileSync(new URL(`../${path}`, import.meta.url))
const parts = workbookParts({ Pear: gridOf(sample('shoot.mtg')) })

async function exported(name) {
  const { world, root } = await open('sprig.opf')
  return (await write(world, root, name)).get(name)
}

it.each([
  ...['shoot.mtg', 'sprig.opf', 'slab.gwa', 'plot.ops'].map((name) => [name, () => Buffer.from(sample(name))]),
  ...['lobed-leaf.obj', 'lobed-leaf.ply'].map((name) => [name, () => neighbour(`meshes/samples/${name}`)]),
  ...['sprig.glb', 'sprig.gltf', 'sprig.ply'].map((name) => [name, exported]),
  ['pear.xlsx', () => zip(parts)],
])('a damaged %s gives a result or a clear error', async (name, make) => {
  const bytes = await make(name)
  await fc.assert(
    fc.asyncProperty(edits, (list) => expectResultOrError(name, mutate(bytes, list))),
    { numRuns: RUNS },
  )
})

it('a workbook with a damaged part gives a result or a clear error', () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(parts)), edits, (path, list) =>
      expectResultOrError('pear.xlsx', zip({ ...parts, [path]: mutate(parts[path], list) })),
    ),
    { numRuns: RUNS },
  ))

it.each(['station.csv', 'half-hours.csv'])('a damaged %s gives weather or a clear error', (file) => {
  const bytes = neighbour(`weather/samples/${file}`)
  const property = fc.property(edits, (list) => {
    try {
      expect(readWeather(mutate(bytes, list), { file }).columns.date.every(Number.isFinite)).toBe(true)
    } catch (error) {
      expectClearError(error, file)
    }
  })
  fc.assert(property, { numRuns: RUNS })
})
