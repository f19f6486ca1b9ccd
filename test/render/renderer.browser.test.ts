import { expect, it } from 'vitest'
import { describeInBrowser, difference, screenshot } from '../support/browser.ts'
import { coveredArea, openStudio, seenAt } from './studio.ts'

describeInBrowser('a renderer', () => {
  it('picks the nearest organ that shows, also after others have gone', async () => {
    const { page } = await openStudio()
    const { picks, expected } = await page.evaluate(() => {
      const mesh = square()
      const far = addOrgan(mesh, { scale: [2, 1, 1], translate: [-1, 1, 0] })
      const near = addOrgan(square(), {}, { symbol: 'Stem' })
      const low = addOrgan(mesh, { translate: [-1, 0, -1.5] })
      const pickAll = (options) => {
        renderer.show(Phytomer.takeSnapshot(world, options))
        shoot()
        return [
          [75, 75],
          [125, 75],
          [75, 150],
          [175, 175],
        ].map(([x, y]) => renderer.pick(x, y)?.node ?? 0)
      }
      open()
      const picks = [pickAll(), pickAll({ filter: { symbol: 'Leaf' } })]
      Phytomer.removeSubtree(world, far)
      picks.push(pickAll())
      return {
        picks,
        expected: [
          [far, near, low, 0],
          [far, far, low, 0],
          [0, near, low, 0],
        ],
      }
    })
    expect(picks).toEqual(expected)
  })

  it('uploads only the page of organs that changed', async () => {
    const { page } = await openStudio()
    const bytes = await page.evaluate(() => {
      const mesh = square()
      const organs = Array.from({ length: 2048 }, () => addOrgan(mesh, { scale: 0.01 }))
      const upload = () => {
        gpu.uploaded = 0
        renderer.show(structuredClone(Phytomer.takeSnapshot(world)))
        shoot()
        return gpu.uploaded
      }
      open()
      const sent = [upload(), upload()]
      Phytomer.transformOrgan(world, organs[1000], Phytomer.maps.place({ translate: [1, 0, 0] }))
      return [...sent, upload()]
    })
    expect(bytes).toEqual([2048 * 64, 0, 256 * 64])
  })

  it('follows the size of its canvas and the density of the screen', async () => {
    const { page } = await openStudio({ deviceScaleFactor: 2 })
    const found = await page.evaluate(() => {
      const organ = addOrgan(square())
      open().show(world)
      renderer.set({ pixelRatio: devicePixelRatio })
      shoot()
      const first = [canvas.width, canvas.height]
      canvas.style.width = '300px'
      shoot()
      return [first, [canvas.width, canvas.height], renderer.pick(215, 75)?.node === organ]
    })
    expect(found).toEqual([[400, 400], [600, 400], true])
  })

  it('draws the same picture after its context was lost', async () => {
    const [before, after] = await (await openStudio()).pictures(async () => {
      addOrgan(square(), {}, { attributes: { v: 1 } })
      open({ background: 'sky', shadows: true, occlusion: true, legend: true })
      renderer.show(Phytomer.takeSnapshot(world, { color: 'v' }))
      const first = shoot()
      await loseAndRestore(() => [shoot(), renderer.pick(1, 1)])
      return [first, shoot()]
    })
    expect(coveredArea(before)).toBe(16)
    expect(difference(before, after, 0)).toBe(0)
  })

  it.each(['canvas', 'regl'])('frees all that it made in a %s, and then refuses to draw', async (target) => {
    const { page } = await openStudio()
    const { made, left, message } = await page.evaluate((kind) => {
      const host = kind === 'regl' && createREGL({ canvas, extensions: [...Phytomer.REGL_EXTENSIONS] })
      const own = gpu.live.size
      addOrgan(square(), {}, { attributes: { v: 1 } })
      globalThis.renderer = Phytomer.createRenderer(host || canvas, { wind: 1, wireframe: true, legend: true })
      renderer.show(Phytomer.takeSnapshot(world, { color: 'v' }))
      shoot()
      renderer.pick(125, 75)
      const made = gpu.live.size - own
      renderer.dispose()
      try {
        renderer.draw()
      } catch ({ message }) {
        return { made, left: gpu.live.size - own, message }
      }
    }, target)
    expect([made > 10, left, message]).toEqual([true, 0, 'The renderer has been disposed of. Create another.'])
  })

  it.each(['shadows', 'occlusion', 'ground'])('starts with no %s, and shows it when asked', async (name) => {
    const [without, withIt] = await (await openStudio()).pictures((option) => {
      addOrgan(square(), { rotate: [1, 0, 0] })
      globalThis.renderer = Phytomer.createRenderer(canvas, { [option]: false })
      renderer.show(world)
      return [false, true].map((value) => {
        renderer.set({ [option]: value })
        renderer.draw()
        return canvas.toDataURL()
      })
    }, name)
    expect(difference(without, withIt, 4)).toBeGreaterThan(0.01)
  })

  it('says what to do where there is no WebGL', async () => {
    const { page } = await openStudio()
    const attempt = page.evaluate(() => {
      canvas.getContext = () => null
      open()
    })
    await expect(attempt).rejects.toThrow(/WebGL is not available.*graphics acceleration/)
  })

  it('draws into a host’s context, against its depth, leaving its state and surviving a loss', async () => {
    const [picture, restored] = await (await openStudio()).pictures(async () => {
      Object.assign(canvas, { width: 200, height: 200 })
      const regl = createREGL({ canvas, extensions: [...Phytomer.REGL_EXTENSIONS] })
      const scope = regl({
        vert: 'attribute vec2 at; uniform vec3 shift; void main() { gl_Position = vec4(vec3(at, 0) + shift, 1); }',
        frag: 'void main() { gl_FragColor = vec4(1, 0, 0, 1); }',
        attributes: { at: [0, 0, 0.25, 0, 0.25, 0.25, 0, 0.25] },
        elements: [
          [0, 1, 2],
          [0, 2, 3],
        ],
        cull: { enable: true },
      })
      const drawTile = regl({ uniforms: { shift: regl.prop('shift') } })
      addOrgan(square([0, 0, 1, 1]), { scale: [-1, 1, 1], translate: [1, 0, 0] })
      const plants = Phytomer.createRenderer(regl)
      plants.show(world)
      const frame = () => {
        regl.poll()
        regl.clear({ color: [0, 1, 0, 1], depth: 1 })
        scope(() => {
          drawTile({ shift: [0, 0, -0.5] })
          plants.draw(front)
          plants.pick(1, 1)
          drawTile([{ shift: [0.25, 0.25, 0.5] }, { shift: [-0.75, -0.75, 0] }])
        })
        return canvas.toDataURL()
      }
      const first = frame()
      await loseAndRestore()
      return [first, frame()]
    })
    expect([seenAt(picture, 0.25, 0.25), seenAt(picture, -1.25, -1.25)]).toEqual(Array(2).fill([255, 0, 0, 255]))
    expect(seenAt(picture, 0.75, 0.75)[2]).toBeGreaterThan(150)
    expect(seenAt(picture, -1, 1)).toEqual([0, 255, 0, 255])
    expect(seenAt(restored, 0.75, 0.75)).toEqual(seenAt(picture, 0.75, 0.75))
  })
})

describeInBrowser('a view', () => {
  const settle = (page) =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
  const isRed = ([red, green]) => red > green + 80

  it('frames a world, picks on a click, turns on a drag and takes new settings', async () => {
    const { page } = await openStudio()
    const organ = await page.evaluate(() => {
      const node = addOrgan(square(), { translate: [30, 40, 0] })
      const onPick = (picked) => Object.assign(globalThis, { picked })
      globalThis.view = Phytomer.createView(canvas, world, { color: 'red', azimuth: -90, onPick })
      return node
    })
    const look = () => settle(page).then(() => screenshot(page.locator('canvas')))
    const framed = (await look()).share(isRed)
    expect(framed).toBeGreaterThan(0.5)
    await page.mouse.click(100, 100)
    expect(await page.evaluate(() => picked.node)).toBe(organ)
    await page.mouse.down()
    await page.mouse.move(170, 100)
    await page.mouse.up()
    expect((await look()).share(isRed)).toBeLessThan(0.6 * framed)
    await page.evaluate(() => view.update({ color: 'blue' }))
    expect((await look()).share(isRed)).toBe(0)
    expect(await page.evaluate(() => [view.dispose(), gpu.live.size][1])).toBe(0)
  })

  it('grows a simulation, and backs away to keep it in the picture', async () => {
    const { page } = await openStudio()
    await page.evaluate(() => {
      const { addInternode, createView, cylinderMesh, defineModel, reconstruct, startSimulation } = Phytomer
      Phytomer.setAttribute(world, plant, 'Length', 0)
      addInternode(world, plant, { length: 0.1, width: 0.1 })
      reconstruct(world, plant, { meshes: { Internode: cylinderMesh() } })
      const run = (organ) => {
        organ.Length += 0.1
      }
      startSimulation(world, {
        steps: 20,
        models: { Internode: [defineModel({ process: 'growth', outputs: { Length: {} }, run })()] },
      })
      globalThis.view = createView(canvas, world, { stepsPerSecond: 40, shadows: false })
    })
    await page.waitForFunction(() => Phytomer.boundsOf(world, plant).max[2] > 2.05, undefined, { timeout: 60_000 })
    // A field of view of 30° takes in 2.1 m from 3.9 m away.
    await page.waitForFunction(() => view.renderer.camera.distance > 3.9, undefined, { timeout: 60_000 })
    expect(await page.evaluate(() => Phytomer.boundsOf(world, plant).max[2])).toBeCloseTo(2.1)
  })
})
