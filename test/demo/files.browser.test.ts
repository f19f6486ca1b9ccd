import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { areaOf, boundsOf, createWorld, descendants, findNode, getNumber, nodesOf, symbolOf } from '../../src/index.ts'
import { read, readGltf, write } from '../../src/io/index.ts'
import { describeInBrowser, difference, isGreen } from '../support/browser.ts'
import { hasRealFiles, realFile } from '../support/real-files.ts'
import { repeatedBush } from '../support/repeated-bush.ts'
import { folderWith, STEM_MTG, startView, weatherCsv } from '../support/viewer.ts'
import { openViewer, staticViewer } from './viewer-page.ts'

async function openIdle(options = {}) {
  const viewer = await openViewer(`${await staticViewer()}?plants=1&step=0`, options)
  await viewer.until(() => viewer.text('#plant-count')).toBe('1')
  return viewer
}

describeInBrowser('the viewer on files', () => {
  it('picks the middle internode of a stem by touch, shows its text as text, and prunes it', async () => {
    const { page, errors, canvas, text, sees, drop, save, picture } = await openIdle({ hasTouch: true })
    await drop({ '<i>stem.mtg': STEM_MTG })
    await sees('#source-note', 'Reconstructed')
    const whole = await picture()
    await canvas.tap()
    await sees('#organ', 'I 2')
    expect(await text('#attributes')).toBe('Length100note<img src=x onerror=alert(1)>Width30')
    expect(await text('#ancestors')).toMatch(/\/P 1\/I 1$/)
    expect(await text('#children')).toBe('<I 3')
    expect(await page.locator('#source option:checked').textContent()).toBe('<i>stem.mtg')
    await page.getByRole('button', { name: 'Prune' }).tap()
    await page.locator('#inspector').waitFor({ state: 'hidden' })
    const pruned = await picture()
    expect(difference(pruned, whole)).toBeGreaterThan(0.02)
    const rows = (await save('CSV')).bytes.toString().trim().split('\n')
    expect(rows.slice(1).map((row) => row.split(',').slice(3, 5).join(''))).toEqual(['P1', 'I1'])
    expect((await readGltf((await save('GLB')).bytes)).triangles.length).toBeGreaterThan(0)
    expect(errors).toEqual([])
  })

  it('shows a scene that repeats one file thousands of times as display copies, and picks one', async () => {
    const { errors, canvas, text, until, drop, picture } = await openIdle()
    await drop(await repeatedBush(3000))
    await until(() => text('body')).toContain('2999 of its 3000 objects')
    expect((await picture()).share(isGreen)).toBeGreaterThan(0.03)
    await canvas.click()
    await until(() => text('#attributes')).toContain('bush.opf')
    expect(errors).toEqual([])
  })

  it.skipIf(!hasRealFiles)('takes a dropped coffee tree, prunes a picked organ, and saves the rest', async () => {
    const { page, errors, canvas, text, until, sees, drop, save, picture } = await openIdle()
    const coffee = readFileSync(realFile('opf/coffee.opf'))
    await drop({ 'coffee.opf': coffee })
    await sees('#source', 'coffee.opf')
    expect(await text('#organ-count')).toBe('4,032')
    const tree = await picture()
    expect(tree.share(isGreen)).toBeGreaterThan(0.1)
    const y = Math.round(tree.height / 2)
    const isFoliage = (x: number) =>
      [-2, 0, 2].every((dx) => [-2, 0, 2].every((dy) => isGreen(tree.at(x + dx, y + dy))))
    const x = Array.from({ length: tree.width - 4 }, (_, at) => at + 2).find(isFoliage) as number
    await canvas.click({ position: { x, y } })
    await until(() => text('#organ-place')).toMatch(/^id/)
    const id = Number(/\d+/.exec(String(await text('#organ-place'))))

    const world = createWorld()
    const root = await read(world, 'coffee.opf', coffee)
    const organ = Number(findNode(world, root, id))
    expect(symbolOf(world, organ)).toBe('Leaf')
    expect(await text('#organ')).toMatch(/^Leaf/)
    expect(
      Number(await text('#attributes dt:text-is("Area") + dd')) / Number(getNumber(world, organ, 'Area')),
    ).toBeCloseTo(1, 2)

    await page.getByRole('button', { name: 'Prune' }).click()
    const again = createWorld()
    const saved = await read(again, 'saved.opf', (await save('OPF')).bytes)
    expect(findNode(again, saved, id)).toBeUndefined()
    expect(descendants(again, saved)).toHaveLength(descendants(world, root).length - 1)
    expect(areaOf(again, saved)).toBeCloseTo(6.6507937 - areaOf(world, organ), 6)
    expect(errors).toEqual([])
  })

  it('keeps its scene when a file is refused, and waits for the objects of an OPS', async () => {
    const { page, errors, text, until, sees, drop, save } = await openIdle()
    await drop({ 'cut.opf': '<opf version="2.0"><meshBDD>' })
    await until(() => text('.notice.error')).toMatch(/^cut\.opf/)
    expect(await page.title()).toBe('Maize · Phytomer')
    await drop({ 'may.csv': weatherCsv(9) })
    await until(() => text('#date')).toContain('May 2003')

    await drop({
      'plot.ops':
        'T 0 0 0 2 2 flat\n1\t1\topf/stem.opf\t0\t0\t0\t1\t0\t0\t0\n1\t2\topf/stem.opf\t1\t0\t0\t1\t0\t0\t0\n',
    })
    await until(() => text('#notices')).toContain('"opf/stem.opf", which is missing')
    const world = createWorld()
    const stem = await write(world, await read(world, 'stem.mtg', STEM_MTG), 'stem.opf')
    await drop({ 'stem.opf': Buffer.from(stem.get('stem.opf') ?? []) })
    await sees('#source', 'plot.ops')
    const scene = createWorld()
    await read(scene, 'plot.opf', (await save('OPF')).bytes)
    expect(nodesOf(scene, 'I')).toHaveLength(6)
    expect(errors).toEqual([])
  })

  it('shows a scene in map coordinates, and saves it where it lies', async () => {
    const { errors, sees, drop, save, picture } = await openIdle()
    const sprig = readFileSync(new URL('../io/formats/samples/sprig.opf', import.meta.url))
    const show = async (name, x, y) => {
      await drop({ [name]: `1\t1\tsprig.opf\t${x}\t${y}\t0\t1\t0\t0\t0\n`, 'sprig.opf': sprig })
      await sees('#source', name)
      const world = createWorld()
      const { min } = boundsOf(world, await read(world, 'saved.opf', (await save('OPF')).bytes))
      return { min, green: (await picture()).share(isGreen) }
    }
    const near = await show('near.ops', 0, 0)
    const far = await show('far.ops', 652_000, 4_830_000)
    expect(far.green / near.green).toBeCloseTo(1, 1)
    expect(far.min[1] - near.min[1]).toBeCloseTo(4_830_000, 3)
    expect(errors).toEqual([])
  })

  it('opens a named file in its unit, and colours it by its plant or by light that it computes', async () => {
    const { url } = await startView(['stem.mtg', '--unit', 'cm'], { cwd: folderWith({ 'stem.mtg': STEM_MTG }) })
    const { page, errors, text, until, sees, save, picture } = await openViewer(`${url}?color=vigour&colormap=reds`)
    await sees('#source-note', 'Reconstructed')
    const isRed = ([red, green, blue]: number[]) => red > green + 60 && red > blue + 60
    expect((await picture()).share((pixel, x) => x < 200 && isRed(pixel))).toBeGreaterThan(0.02)
    await page.getByLabel('Colour by').selectOption('relative_light')
    const [header, ...rows] = (await save('CSV')).bytes
      .toString()
      .trim()
      .split(/\r?\n/)
      .map((row) => row.split(','))
    const top = (name: string) => Number(rows.at(-1)?.[header.indexOf(name)])
    expect(top('tip_z')).toBeCloseTo(3, 9)
    expect(top('relative_light')).toBeGreaterThan(0.2)
    expect(top('relative_light')).toBeLessThan(1)
    await until(() => text('#busy')).toBe('')
    expect(errors).toEqual([])
  })
})
