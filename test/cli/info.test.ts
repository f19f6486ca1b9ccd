import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { mtg, sample, samplePath } from '../io/formats/samples.ts'
import { phytomer, scratchFolder } from '../support/cli.ts'
import { describeWithRealFiles, realFile } from '../support/real-files.ts'

const info = (...args) => JSON.parse(phytomer('info', '--json', ...args).stdout)

function scratchFile(name, text) {
  const path = join(scratchFolder(), name)
  writeFileSync(path, text)
  return path
}

describe('phytomer info', () => {
  it('counts nodes and sums attributes, and keeps warnings off standard output', () => {
    const path = scratchFile('a.mtg', mtg('/P1→→→x→a\n^/E1→→→2\n^<E2→→→-0.5', { n: 'REAL', ['__proto__']: 'STRING' }))
    const { status, stdout, stderr } = phytomer('info', path, '--json')
    const found = JSON.parse(stdout)
    expect(status).toBe(0)
    expect(found).toMatchObject({ nodes: 3, symbols: { P: 1, E: 2 }, geometry: null })
    expect(Object.entries(found.attributes)).toEqual([
      ['__proto__', { count: 1 }],
      ['n', { count: 2, sum: 1.5, min: -0.5, max: 2 }],
    ])
    expect(found.warnings).toEqual([expect.stringContaining('a.mtg:11: n is "x"')])
    expect(stderr).toBe(`Warning: ${found.warnings[0]}\n`)
  })

  it('measures geometry in the unit that is given', () => {
    const { geometry } = info(samplePath('slab.gwa'), '--gwa-unit', 'cm')
    expect(geometry).toMatchObject({ nodes: 2, triangles: 3, min: [0, 0, 0], max: [0.02, 0.015, 0.01] })
    expect(geometry.area).toBeCloseTo(3.5e-4, 12)
    expect(geometry.centroid[2]).toBeCloseTo((0.01 * 0.5) / 3.5, 12)
  })

  it('tells weather from an MTG that a spreadsheet saved', () => {
    const weather = info(scratchFile('a.csv', 'date,T\n2021-06-21,20\n2021-06-22,22\n'))
    expect(weather).toMatchObject({ weather: { rows: 2, stepSeconds: 86400 }, attributes: { T: { sum: 42 } } })
    expect(info(scratchFile('b.csv', sample('shoot.mtg').replaceAll('\t', ';'))).nodes).toBe(11)
  })

  it('prints an axis 200,000 nodes deep in linear size', () => {
    const { status, stdout } = phytomer('info', scratchFile('a.mtg', mtg('/E1<<E200000')), '--tree')
    expect(status).toBe(0)
    expect(stdout.slice(-40).split('\n').at(-2)).toBe('[199999] └─ < 200000: E')
    expect(stdout.length).toBeLessThan(30 * 200_000)
  })

  it.each([
    ['gone.opf', undefined, ': cannot read: no such file'],
    ['empty.mtg', '', ': the file is empty'],
    ['cut.opf', sample('sprig.opf').slice(0, 900), ':\\d+: the file ends inside'],
    ['slab.opf', sample('slab.gwa'), ':2: the root element is "gwa"'],
    ['notes.docx', 'words', ': its extension'],
  ])('gives one line and exit 1 for %s', (name, text, cause) => {
    const path = text === undefined ? join(scratchFolder(), name) : scratchFile(name, text)
    const stderr = expect.stringMatching(new RegExp(`^\\S*${name}${cause}.*\n$`))
    expect(phytomer('info', path)).toEqual({ status: 1, stdout: '', stderr })
  })
})

describeWithRealFiles('phytomer info on a coffee tree', () => {
  it("finds ARCHIMED's organs and area", () => {
    const { nodes, geometry } = info(realFile('opf/coffee.opf'))
    expect([nodes, geometry.nodes, geometry.triangles]).toEqual([4191, 4032, 118_798])
    expect(geometry.area).toBeCloseTo(6.6507937, 7)
  })
})
