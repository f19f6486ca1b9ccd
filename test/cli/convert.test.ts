import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { mtg, samplePath } from '../io/formats/samples.ts'
import { phytomer, scratchFolder } from '../support/cli.ts'

function scratch(files = {}) {
  const folder = scratchFolder()
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return (name) => join(folder, name)
}

const rowsOf = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data
const AXIS = mtg('/P1/U1/E1→→→30→2\n^<E2→→→20→1', { Length: 'REAL', Width: 'REAL' })

describe('phytomer convert', () => {
  it('writes a row a node, with the ends of those that have a pose', () => {
    const at = scratch()
    expect(phytomer('convert', samplePath('sprig.opf'), at('a.CSV'))).toMatchObject({ status: 0, stdout: '' })
    const rows = rowsOf(at('a.CSV'))
    expect(Object.keys(rows[0]).slice(0, 6)).toEqual(['id', 'parent', 'link', 'symbol', 'index', 'scale'])
    expect(rows.map(({ id, parent, link }) => `${parent}${link}${id}`)).toEqual(['null/10', '10/12', '12+11', '12<20'])
    expect(rows[1]).toMatchObject({ Length: 10.5, base_x: 0, base_z: 0.3, tip_z: expect.closeTo(0.4, 12) })
    expect(rows[0].base_x).toBe(null)
  })

  it('warns of a plant that is too tall to be in metres, unless the unit is given', () => {
    const at = scratch({ 'a.mtg': AXIS.replace('30', '300'), 'b.mtg': AXIS })
    const said = (...args) => phytomer('convert', ...args, at('a.csv'), '--reconstruct').stderr
    expect(said(at('a.mtg'))).toContain('it is 320 m tall. If its lengths are in centimetres, give --unit cm.')
    expect(said(at('a.mtg'), '--unit', 'm') + said(at('b.mtg'))).not.toContain('m tall')
  })

  it('reconstructs in the unit that is given', () => {
    const at = scratch({ 'a.mtg': AXIS })
    expect(phytomer('convert', at('a.mtg'), at('a.csv'), '--reconstruct', '--unit', 'cm').status).toBe(0)
    const { tip_x, tip_y, tip_z } = rowsOf(at('a.csv')).at(-1)
    expect(Math.hypot(tip_x, tip_y, tip_z)).toBeCloseTo(0.5, 12)
  })

  it('reconstructs by itself for a format of meshes, and names what is left out', () => {
    const at = scratch({ 'a.mtg': AXIS })
    const { status, stderr } = phytomer('convert', at('a.mtg'), at('a.glb'))
    expect(status).toBe(0)
    expect(stderr).toMatch(/Warning: .*attributes. Left out: Length and Width/)
    expect(JSON.parse(phytomer('info', at('a.glb'), '--json').stdout).geometry.area).toBeGreaterThan(0)
  })

  it('writes a scene with its objects', () => {
    const at = scratch()
    expect(phytomer('convert', samplePath('plot.ops'), at('a.ops'), '--keep-paths').stderr).toBe('')
    expect(readdirSync(at('')).sort()).toEqual(['a.ops', 'slab.gwa', 'sprig.opf'])
  })

  it('writes the table of a scene whose objects are not at hand', () => {
    const at = scratch({ 'a.ops': '1 7 gone.opf 2 3 0 1 0 0 0' })
    expect(phytomer('convert', at('a.ops'), at('a.csv'), '--no-objects').status).toBe(0)
    expect(rowsOf(at('a.csv'))[1]).toMatchObject({ plantID: 7, filePath: 'gone.opf', pos: '[2,3,0]' })
  })

  it('writes weather with ISO dates and standard names', () => {
    const at = scratch({ 'a.csv': 'Date;Temperature\n03/04/2021 10:00;20,5\n03/04/2021 11:00;21\n' })
    expect(phytomer('convert', at('a.csv'), at('b.csv'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--date-order'),
    })
    phytomer('convert', at('a.csv'), at('b.csv'), '--date-order', 'month-first')
    expect(readFileSync(at('b.csv'), 'utf8')).toContain('\n2021-03-04T10:00:00,60,20.5')
  })

  it('leaves an existing file as it was when it fails', () => {
    const at = scratch({ 'a.mtg': mtg('/P1→→→3', { follow: 'INT' }), 'b.opf': 'old' })
    expect(phytomer('convert', at('a.mtg'), at('b.opf')).status).toBe(1)
    expect(readdirSync(at('')).sort()).toEqual(['a.mtg', 'b.opf'])
    expect(readFileSync(at('b.opf'), 'utf8')).toBe('old')
  })

  it('exits with 2 on bad usage', () => {
    expect(phytomer('convert', samplePath('shoot.mtg')).status).toBe(2)
  })
})
