import { expect, it } from 'vitest'
import { describeInBrowser, difference } from '../support/browser.ts'
import { coveredArea, openStudio, seenAt } from './studio.ts'

/** Shade on a clear background is never opaque. */
const isCovered = ([, , , alpha]) => alpha === 255

function meanColor(picture) {
  const sums = [0, 0, 0]
  const share = picture.share((pixel) => isCovered(pixel) && sums.map((_, part) => (sums[part] += pixel[part])))
  return sums.map((sum) => sum / (share * picture.width * picture.height))
}

/** Cover within 5 % in all, and within 5 % of the whole when summed over the misfits of squares of 20 pixels. */
function expectAlike(simple, full) {
  const cover = full.share(isCovered)
  const misfits = new Map()
  full.share((pixel, x, y) => {
    const square = `${Math.floor(x / 20)} ${Math.floor(y / 20)}`
    misfits.set(square, (misfits.get(square) ?? 0) + isCovered(pixel) - isCovered(simple.at(x, y)))
  })
  const misfit = [...misfits.values()].reduce((sum, each) => sum + Math.abs(each), 0) / (full.width * full.height)
  expect(cover).toBeGreaterThan(0.1)
  expect(difference(simple, full)).toBeGreaterThan(0.01)
  expect(Math.abs(simple.share(isCovered) / cover - 1)).toBeLessThan(0.05)
  expect(misfit / cover).toBeLessThan(0.05)
  for (const [part, value] of meanColor(full).entries())
    expect(Math.abs(meanColor(simple)[part] - value)).toBeLessThan(8)
}

/** Runs in the page: 100 trees in full, then with detail levels as display copies and as plants of their own. */
function drawHundredTrees() {
  const { clone, parentOf, placePlant, removeSubtree, scatter, sow, startGrowth, tick, tree, createWorld } = Phytomer
  const world = createWorld()
  const [plant] = sow(world, tree(), { count: 1, seed: 2 })
  startGrowth(world, { outputs: {} })
  for (let step = 0; step < 115; step++) tick(world)
  const places = Array.from({ length: 100 }, (_, at) => ({ position: [3 * (at % 10), 0.3 * at, 0], rotation: at }))
  placePlant(world, plant, places.shift())
  Object.assign(canvas.style, { width: '400px', height: '300px' })
  open({ antialias: false, quality: 'high', shadows: true, occlusion: true, gloss: true })
  Object.assign(renderer.camera, { target: [13, 13, 0], distance: 27, azimuth: -120, elevation: 22, fieldOfView: 50 })
  const draw = (detailLevels) => {
    renderer.set({ detailLevels })
    renderer.show(world)
    return shoot({ view: undefined, projection: undefined })
  }
  const copies = scatter(world, plant, places)
  const asCopies = draw(true)
  for (const copy of copies) removeSubtree(world, copy)
  for (const place of places) placePlant(world, clone(world, plant, { parent: parentOf(world, plant) }), place)
  return [draw(false), asCopies, draw(true)]
}

describeInBrowser('a landscape', () => {
  it('of 100 trees covers the same pixels in the same colours with detail levels on', async () => {
    const [full, asCopies, asPlants] = await (await openStudio()).pictures(drawHundredTrees)
    expectAlike(asCopies, full)
    expectAlike(asPlants, full)
  })

  it('shows a copy where it is placed, follows its original, and forgets a copy that is removed', async () => {
    const { pictures } = await openStudio()
    const [first, grown, moved, removed] = await pictures(() => {
      const { placePlant, removeSubtree, scatter } = Phytomer
      addOrgan(square())
      placePlant(world, plant, { position: [1, 0, 0] })
      const [copy] = scatter(world, plant, [{ position: [-1, 0, -2], scale: 0.5, rotation: Math.PI }])
      open()
      const edits = [
        () => {},
        () => addOrgan(square(), { translate: [1, 0, 1] }),
        () => placePlant(world, copy, { position: [-2, 0, 0] }),
        () => removeSubtree(world, copy),
      ]
      return edits.map((edit) => {
        edit()
        renderer.show(world)
        return shoot()
      })
    })
    expect([first, grown, moved, removed].map((picture) => coveredArea(picture).toFixed(1))).toEqual([
      '1.3',
      '2.5',
      '4.0',
      '2.0',
    ])
    expect(isCovered(seenAt(first, -1.25, -1.75))).toBe(true)
    expect(isCovered(seenAt(moved, -1.5, 1.5))).toBe(true)
  })

  it('picks an organ with the copy that it was seen in, even of an impostor, and marks that copy alone', async () => {
    const { page, pictures } = await openStudio()
    const [marked] = await pictures(() => {
      globalThis.organ = addOrgan(square(), { scale: [0.1, 0.1, 0.1] })
      for (let layer = 1; layer < 300; layer++)
        addOrgan(square(), { translate: [0, layer / 3000, 0], scale: [0.1, 0.1, 0.1] })
      const places = Array.from({ length: 1000 }, (_, at) => ({ position: [0.4 * at - 1.8, 0, 1] }))
      globalThis.copies = Phytomer.scatter(world, plant, places)
      open({ highlight: copies[1] }).show(world)
      return [shoot()]
    })
    const found = await page.evaluate(() => [
      renderer.pick(52, 47),
      renderer.pick(102, 97),
      renderer.pick(20, 180),
      organ,
      copies[2],
    ])
    expect(found[0]).toMatchObject({ node: found[3], copy: { node: found[4] } })
    expect(found[1]).toEqual({ node: found[3], id: found[0].id })
    expect(found[2]).toBeUndefined()
    const redness = (x) => seenAt(marked, x, 1.05)[0] - seenAt(marked, x, 1.05)[2]
    expect(isCovered(seenAt(marked, -0.95, 1.05))).toBe(true)
    expect(redness(-1.35)).toBeGreaterThan(redness(-0.95) + 60)
  })

  it('is zoomed into from above the ground', async () => {
    const { page } = await openStudio()
    const { target } = await page.evaluate(() => {
      addOrgan(square())
      Phytomer.scatter(world, plant, [
        { position: [100, 0, 0] },
        { position: [0, 100, 0] },
        { position: [100, 100, 0] },
      ])
      open().show(world)
      renderer.frame({ elevation: 12, zoom: 5 })
      return renderer.camera
    })
    expect(target[2]).toBeGreaterThan(0)
  })

  it('lets a copy that is off screen cast its shadow into the picture', async () => {
    const { pictures } = await openStudio()
    const [alone, shaded] = await pictures(() => {
      addOrgan(square())
      open({ shadows: true, sun: { azimuth: -90, elevation: 45 } }).show(world)
      const before = shoot()
      Phytomer.scatter(world, plant, [{ position: [-0.5, -4, 3.5], scale: 2 }])
      renderer.show(world)
      return [before, shoot()]
    })
    expect(coveredArea(shaded)).toBeCloseTo(1, 1)
    expect(seenAt(shaded, 0.5, 0.5)[0]).toBeLessThan(seenAt(alone, 0.5, 0.5)[0] - 40)
  })

  it('draws impostors again after a lost context, and frees them when disposed of', async () => {
    const { page, pictures } = await openStudio()
    const [before, after] = await pictures(async () => {
      for (let layer = 0; layer < 300; layer++)
        addOrgan(square(), { translate: [0, layer / 3000, 0], scale: [0.1, 0.1, 0.1] })
      Phytomer.scatter(
        world,
        plant,
        Array.from({ length: 1000 }, (_, at) => ({ position: [0.2 * at - 2, 0, 1] })),
      )
      open({ shadows: true, wind: 0.5, haze: 50 }).show(world)
      const first = shoot()
      await loseAndRestore(() => gpu.live.clear())
      return [first, shoot()]
    })
    expect(coveredArea(before)).toBeGreaterThan(0.15)
    expect(difference(before, after)).toBe(0)
    expect(await page.evaluate(() => renderer.dispose() ?? gpu.live.size)).toBe(0)
  })
})
