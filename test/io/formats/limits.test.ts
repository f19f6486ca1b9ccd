import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { addNode, childrenOf, createWorld, cylinderMesh, getAttributes, setAttribute, summarize } from 'phytomer'
import { write } from 'phytomer/io'
import { load, save } from 'phytomer/node'
import { describe, expect, it } from 'vitest'
import { fixOrgan } from '../../../src/systems/shapes/organs.ts'
import { scratchFolder } from '../../support/cli.ts'
import { mtg, open, roundTrip, sample } from './samples.ts'
import { workbookParts, zip } from './workbooks.ts'

describe('a deep tree', () => {
  it.each(['mtg', 'opf'])('of 200,000 nodes is written as %s in linear size, and read again', async (format) => {
    const { world, root, text } = await roundTrip(await open('a.mtg', mtg('/E1<<E200000')), `b.${format}`)
    expect(summarize(world, root).size).toBe(200_000)
    expect(text.length).toBeLessThan(100 * 200_000)
  })

  it('of branches on branches needs few columns in an MTG', async () => {
    const { world, root, text } = await roundTrip(await open('a.mtg', mtg('/E1++E20000')), 'b.mtg')
    expect(summarize(world, root).size).toBe(20_000)
    expect(text.length).toBeLessThan(20 * 20_000)
  })

  it.each(['gwa', 'ops', 'glb', 'obj', 'ply', 'csv', 'arrow'])('is written as %s with no recursion', async (format) => {
    const { world, root } = await open('a.mtg', mtg('/E1<<E20000'))
    let tip = root
    while (childrenOf(world, tip).length > 0) [tip] = childrenOf(world, tip)
    fixOrgan(world, tip, cylinderMesh(), [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0])
    const sizes = Array.from((await write(world, root, `b.${format}`)).values(), ({ length }) => length)
    expect(Math.max(...sizes)).toBeGreaterThan(100)
    expect(Math.max(...sizes)).toBeLessThan(200 * 20_000)
  })
})

describe('a file beyond the limits', () => {
  it.each(['/E1<<E999999999', '/E1++E99999999999999999999'])('is refused for the range %s', async (code) => {
    await expect(open('a.mtg', mtg(code))).rejects.toThrow(/^a.mtg:9: .*over the limit/)
  })

  it('is refused for declaring entities', async () => {
    const doctype = '<!DOCTYPE opf [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>\n<opf '
    await expect(open('a.opf', sample('sprig.opf').replace('<opf ', doctype))).rejects.toThrow(/^a.opf:2: .*entities/)
  })

  it('is refused for unpacking to far more than its size, whatever size it claims', async () => {
    const bomb = Buffer.from(zip({ ...workbookParts({ a: [] }), 'xl/worksheets/sheet1.xml': new Uint8Array(2 ** 25) }))
    await expect(open('a.xlsx', bomb)).rejects.toMatchObject({ code: 'too-large' })
    const size = Buffer.from([0, 0, 0, 2])
    for (let at = bomb.indexOf(size); at >= 0; at = bomb.indexOf(size, at + 4)) {
      if (
        ['PK\x03\x04', 'PK\x01\x02'].some((mark, kind) => bomb.toString('latin1', at - 22 - 2 * kind).startsWith(mark))
      )
        bomb.writeUInt32LE(1000, at)
    }
    await expect(open('a.xlsx', bomb)).rejects.toMatchObject({ code: 'bad-workbook' })
  })

  it('is refused for its size before it is read', async () => {
    const path = join(scratchFolder(), 'vast.opf')
    writeFileSync(path, '')
    truncateSync(path, 501 * 2 ** 20)
    await expect(load(createWorld(), path)).rejects.toThrow('over the limit of 500 MB')
  })
})

describe("a user's text", () => {
  it.each(['mtg', 'opf', 'ops'])('may be a name that JavaScript reserves, in an %s', async (format) => {
    const world = createWorld()
    const root = addNode(world, undefined, { symbol: '__proto__', scale: 1 })
    const names = ['__proto__', 'constructor', 'prototype', 'toString']
    for (const name of names) setAttribute(world, root, name, `my ${name}`)
    const back = await roundTrip({ world, root }, `a.${format}`)
    const node = format === 'ops' ? childrenOf(back.world, back.root)[0] : back.root
    expect(summarize(back.world, node).symbols).toEqual(['__proto__'])
    expect(names.map((name) => getAttributes(back.world, node)[name])).toEqual(names.map((name) => `my ${name}`))
  })

  it('cannot steer a terminal through a message', async () => {
    const { warnings } = await open('a.mtg', mtg('/P1→→→x', { 'n\x1b[2J': 'INT' }))
    expect(warnings).toEqual([expect.stringContaining('n\ufffd[2J is "x"')])
  })

  it('stays text in a CSV, while numbers stay numbers', async () => {
    const { world, root } = await open('a.mtg', mtg('/P1→→→=1+1→-2\n^+U1→→→@A1', { '-note': 'STRING', n: 'INT' }))
    expect(new TextDecoder().decode((await write(world, root, 'a.csv')).get('a.csv'))).toBe(
      "id,parent,link,symbol,index,scale,'-note,n\n1,,/,P,1,1,'=1+1,-2\n2,1,+,U,1,2,'@A1,\n",
    )
  })
})

describe('saving a scene', () => {
  it.each(['../up.opf', 'a/../../up.opf', '..\\up.opf', 'C:\\plants\\up.opf', 'ABSOLUTE/up.opf'])(
    'brings the path %s inside its folder',
    async (path) => {
      const folder = scratchFolder()
      const { world, root } = await open('a.ops', '1 1 sprig.opf 0 0 0 1 0 0 0')
      setAttribute(world, childrenOf(world, root)[0], 'filePath', path.replace('ABSOLUTE', folder))
      await save(world, root, join(folder, 'out/b.ops'), { keepPaths: true })
      expect(readdirSync(folder, { recursive: true }).sort()).toEqual(['out', 'out/b.ops', 'out/up.opf'])
    },
  )

  it('refuses a folder for its objects that is outside its own', async () => {
    const { world, root } = await open('plot.ops')
    await expect(write(world, root, 'b.ops', { folder: '../plants' })).rejects.toMatchObject({ code: 'bad-option' })
  })

  it('does not follow a link out of its folder, and leaves the old scene as it was', async () => {
    const folder = scratchFolder()
    for (const name of ['out', 'elsewhere']) mkdirSync(join(folder, name))
    symlinkSync(join(folder, 'elsewhere'), join(folder, 'out/objects'))
    writeFileSync(join(folder, 'out/b.ops'), 'old')
    const { world, root } = await open('plot.ops')
    await expect(save(world, root, join(folder, 'out/b.ops'))).rejects.toThrow('a link leads out')
    expect(existsSync(join(folder, 'elsewhere/scene1_plant1_1.opf'))).toBe(false)
    expect(readFileSync(join(folder, 'out/b.ops'), 'utf8')).toBe('old')
  })
})
