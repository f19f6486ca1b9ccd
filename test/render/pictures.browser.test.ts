import { expect, it } from 'vitest'
import { describeInBrowser, difference } from '../support/browser.ts'
import { coveredArea, openStudio, seenAt } from './studio.ts'

const hueOf = (pixel) =>
  pixel[3] === 0 ? 'none' : ['red', 'green', 'blue'][pixel.indexOf(Math.max(...pixel.slice(0, 3)))]

describeInBrowser('what the renderer draws', () => {
  it('puts organs where their matrices say, tapered', async () => {
    const [picture] = await (await openStudio()).pictures(() => {
      addOrgan(square([1, 0, 0, 1]), { translate: [-1.5, 0, -1] })
      addOrgan(square([0, 0, 1, 1]), { scale: [1, 1, 2], translate: [0.5, 0, -1] }, { taper: [1, 0] })
      open().show(world)
      return [shoot()]
    })
    expect([seenAt(picture, -1, -0.5), seenAt(picture, 0.6, 0.5), seenAt(picture, 1.4, 0.5)].map(hueOf)).toEqual([
      'red',
      'blue',
      'none',
    ])
    expect(coveredArea(picture)).toBeCloseTo(2, 1)
  })

  it.each([1, 0.5])('lights a stretched organ, tapered to %d, like the same shape baked or mirrored', async (tip) => {
    const [stretched, baked, mirrored] = await (await openStudio()).pictures((taperTip) => {
      const ball = Phytomer.createReferenceMesh(Phytomer.ellipsoidMesh({ sides: 48, rows: 48 }), { tapers: true })
      const node = addOrgan(ball, { scale: [3, 0.5, 2], translate: [-1.5, 0, 0] }, { taper: [1, taperTip] })
      const flattened = Phytomer.createReferenceMesh(Phytomer.organMesh(world, node))
      open({ translucency: false })
      return [undefined, {}, { scale: [1, -1, 1] }].map((place) => {
        if (place) Phytomer.setOrgan(world, node, flattened, { transformation: Phytomer.maps.place(place) })
        renderer.show(world)
        return shoot()
      })
    }, tip)
    expect(seenAt(stretched, 0, 0.7)[0] - seenAt(stretched, 0, -0.7)[0]).toBeGreaterThan(20)
    expect(difference(stretched, baked)).toBeLessThan(0.005)
    expect(difference(stretched, mirrored)).toBeLessThan(0.005)
  })

  it('draws a bent organ as it is exported', async () => {
    const [bent, exported] = await (await openStudio()).pictures(() => {
      const { addLeaf, createReferenceMesh, cylinderMesh, organMesh, reconstruct, setOrgan } = Phytomer
      const leaf = addLeaf(world, plant, { length: 2, width: 0.2, yInsertionAngle: 50 })
      reconstruct(world, plant, { meshes: { Leaf: cylinderMesh({ rows: 16 }) }, bending: { Leaf: { modulus: 3000 } } })
      open().show(world)
      const first = shoot()
      if (Phytomer.instancesOf(world).batches[0].data[14] === 0) throw new Error('The leaf is straight.')
      setOrgan(world, leaf, createReferenceMesh(organMesh(world, leaf)))
      renderer.show(world)
      return [first, shoot()]
    })
    expect(coveredArea(bent)).toBeGreaterThan(0.2)
    expect(bent.share((pixel, x, y) => Math.abs(pixel[3] - exported.at(x, y)[3]) > 100)).toBe(0)
  })

  it('draws a mesh of more than 65,536 vertices, and every organ of packs that are not full', async () => {
    const [picture] = await (await openStudio()).pictures(() => {
      const positions = [...Array(3 * 70_000).fill(0), ...square().positions]
      const triangles = [...square().triangles].map((vertex) => vertex + 70_000)
      addOrgan(Phytomer.createReferenceMesh({ positions, triangles }), { translate: [-2, 0, -2] })
      const tile = square()
      for (let at = 0; at < 700; at++)
        addOrgan(tile, { scale: 0.1, translate: [(at % 35) / 10 - 1.5, 0, Math.floor(at / 35) / 10] })
      open().show(world)
      return [shoot()]
    })
    expect(coveredArea(picture)).toBeCloseTo(8, 2)
  })

  it('colours by attribute, by vertex and by time step, and hides what a filter refuses', async () => {
    const [byValue, byVertex, byStep, filtered] = await (await openStudio()).pictures(() => {
      const mesh = square()
      addOrgan(mesh, { translate: [-2, 0, 0] }, { attributes: { v: 1, corners: [0, 1, 1, 0], days: [0, 9] } })
      addOrgan(mesh, { translate: [-0.5, 0, 0] }, { attributes: { v: 3, days: [9, 0] } })
      addOrgan(mesh, { translate: [1, 0, 0] }, { symbol: 'Stem' })
      open()
      return [
        { color: 'v' },
        { color: 'corners', mode: 'vertex' },
        { color: 'days', mode: 'node', index: 1 },
        { color: 'v', filter: { symbol: 'Stem' }, missingColor: 'lime' },
      ].map((options) => {
        renderer.show(Phytomer.takeSnapshot(world, { colormap: ['blue', 'red'], ...options }))
        return shoot()
      })
    })
    const hues = (picture, places = [-1.5, 0, 1.5]) => places.map((x) => hueOf(seenAt(picture, x, 0.5)))
    expect(hues(byValue, [-1.5, 0])).toEqual(['blue', 'red'])
    expect(seenAt(byValue, 1.5, 0.5)[3]).toBeCloseTo(0.3 * 255, -0.5)
    expect(hues(byVertex, [-1.9, -1.1])).toEqual(['blue', 'red'])
    expect(hues(byStep, [-1.5, 0])).toEqual(['red', 'blue'])
    expect(hues(filtered)).toEqual(['none', 'none', 'green'])
  })

  it('marks the highlighted organ, and no other', async () => {
    const [plain, marked] = await (await openStudio()).pictures(() => {
      const mesh = square([0, 0, 1, 1])
      const [highlight] = [addOrgan(mesh), addOrgan(mesh, { translate: [-2, 0, 0] })]
      open().show(world)
      const first = shoot()
      renderer.set({ highlight })
      return [first, shoot()]
    })
    expect(hueOf(seenAt(marked, 0.5, 0.5))).toBe('red')
    expect(16 * difference(plain, marked)).toBeCloseTo(1, 1)
  })

  it('draws the colour bar at the right, and the edges of a wireframe', async () => {
    const [bar, wired] = await (await openStudio()).pictures(() => {
      addOrgan(square(), { scale: 2, translate: [-2, 0, -1] }, { attributes: { v: 1 } })
      open({ legend: true }).show(
        Phytomer.takeSnapshot(world, { color: 'v', range: [0, 2], colormap: ['blue', 'red'] }),
      )
      const first = shoot()
      renderer.set({ wireframe: 'lime' })
      return [first, shoot()]
    })
    expect(bar.share(([red, , blue], x, y) => x > 110 && y < 100 && red > 200 && blue < 60)).toBeGreaterThan(0.002)
    expect(bar.share(([red, , blue], x, y) => x > 110 && y > 100 && blue > 200 && red < 60)).toBeGreaterThan(0.002)
    const onDiagonal = (picture) =>
      picture.share((pixel, x, y) => Math.abs(x + y - 150) < 2 && x > 5 && x < 95 && hueOf(pixel) === 'green')
    expect([onDiagonal(bar), onDiagonal(wired) > 0.001]).toEqual([0, true])
  })

  it('casts a shadow along the sun’s rays, and lets light through a leaf', async () => {
    const [plain, shaded, opaque, backlit] = await (await openStudio()).pictures(() => {
      addOrgan(square(), { scale: 4, translate: [-2, 0, -2] })
      addOrgan(square(), { scale: 0.5, translate: [0, -1, 1] })
      open({ sun: { azimuth: -90, elevation: 45 } }).show(world)
      const behind = { azimuth: 90, elevation: 45 }
      return [{}, { shadows: true }, { sun: behind, translucency: false }, { translucency: true }].map((options) => {
        renderer.set(options)
        return shoot()
      })
    })
    expect(seenAt(plain, 0.25, 0.25)[0] - seenAt(shaded, 0.25, 0.25)[0]).toBeGreaterThan(50)
    expect(16 * difference(plain, shaded, 25)).toBeCloseTo(0.25, 1)
    expect(seenAt(backlit, -1, 0)[1] - seenAt(opaque, -1, 0)[1]).toBeGreaterThan(50)
  })

  it('sways a stem in the wind with its foot still and its organs joined', async () => {
    const [calm, windy, later] = await (await openStudio()).pictures(() => {
      const mesh = square()
      for (let at = 0; at < 8; at++) addOrgan(mesh, { scale: [0.1, 1, 0.25], translate: [0, 0, at / 4] })
      open().show(world)
      const first = shoot()
      renderer.set({ wind: 1 })
      return [first, shoot({ time: 1.2 }), shoot({ time: 3.5 })]
    })
    const leftEdge = (picture, y) => Array.from({ length: 200 }, (_, x) => picture.at(x, y)[3] > 200).indexOf(true)
    const edges = Array.from({ length: 95 }, (_, row) => leftEdge(windy, 99 - row))
    expect(edges[0]).toBe(leftEdge(calm, 99))
    expect(edges.at(-1) - edges[0]).toBeGreaterThan(3)
    expect(edges.every((edge, row) => Math.abs(edge - (edges[row - 1] ?? edge)) <= 1)).toBe(true)
    expect(difference(windy, later)).toBeGreaterThan(0.002)
  })

  it('blends growth between steps, with a newborn growing out of its bearer’s tip', async () => {
    const [before, start, middle, end, after] = await (await openStudio()).pictures(() => {
      const { addInternode, cylinderMesh, reconstruct, setAttribute } = Phytomer
      setAttribute(world, plant, 'Length', 0)
      const first = addInternode(world, plant, { length: 0.4, width: 0.4 })
      reconstruct(world, plant, { meshes: { Internode: cylinderMesh() } })
      open().show(world)
      const shots = [shoot()]
      setAttribute(world, first, 'Length', 1)
      addInternode(world, first, { length: 0.8, width: 0.4 })
      renderer.show(world, { interpolate: true })
      shots.push(...[0, 0.5, 1].map((blend) => shoot({ blend })))
      renderer.show(world)
      return [...shots, shoot()]
    })
    const column = (picture) =>
      Array.from({ length: 100 }, (_, row) => Number(picture.at(100, 99 - row)[3] > 127)).join('')
    expect(difference(before, start)).toBe(0)
    expect(column(middle)).toBe('1'.repeat(50 * (0.7 + 0.4) + 0.5).padEnd(100, '0'))
    expect(difference(end, after)).toBe(0)
  })
})
