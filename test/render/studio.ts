import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { decodePng, distFolder, openPage } from '../support/browser.ts'

export const SIZE = 200

/** Runs in the page, and leaves its tools there as globals. */
function setUpPage() {
  const { addNode, createMaterial, createReferenceMesh, createRenderer, createWorld, maps, setOrgan } = Phytomer
  const canvas = document.querySelector('canvas')
  const world = createWorld()
  const plant = addNode(world, undefined, { symbol: 'Plant' })
  /** A unit square in the plane y = 0, from the origin to x = z = 1. */
  const square = (diffuse = [0.8, 0.8, 0.8, 1]) =>
    createReferenceMesh(
      { positions: [0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1], triangles: [0, 1, 2, 0, 2, 3] },
      { name: 'square', material: createMaterial({ diffuse }), tapers: true },
    )
  const addOrgan = (mesh, place = {}, { taper, symbol = 'Leaf', attributes } = {}) => {
    const node = addNode(world, plant, { link: '+', symbol, attributes })
    setOrgan(world, node, mesh, { transformation: maps.place(place), taper })
    return node
  }
  /** Looks along +y with no perspective, at x and z from −2 to 2: 50 pixels a metre. */
  const front = {
    view: [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1],
    projection: [0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, -0.1, 0, 0, 0, 0, 1],
  }
  const bare = { background: 'transparent', shadows: false, occlusion: false, gloss: false, legend: false }
  const open = (options) => {
    globalThis.renderer = createRenderer(canvas, { ...bare, ...options })
    return renderer
  }
  const shoot = (options) => {
    renderer.draw({ ...front, time: 0, ...options })
    return canvas.toDataURL()
  }
  // Counts the objects that WebGL holds, and the bytes sent to textures.
  const gpu = { live: new Set(), uploaded: 0 }
  const spy = (name, onCall) => {
    const original = WebGLRenderingContext.prototype[name]
    WebGLRenderingContext.prototype[name] = function (...args) {
      const result = original.apply(this, args)
      onCall(args, result)
      return result
    }
  }
  for (const kind of ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'Program']) {
    spy(`create${kind}`, (_, made) => gpu.live.add(made))
    spy(`delete${kind}`, ([made]) => gpu.live.delete(made))
  }
  spy('texSubImage2D', (args) => {
    gpu.uploaded += args.at(-1).byteLength
  })
  const loseAndRestore = async (whileLost) => {
    const control = canvas.getContext('webgl').getExtension('WEBGL_lose_context')
    const next = (event) =>
      new Promise((done) => canvas.addEventListener(event, () => setTimeout(done), { once: true }))
    control.loseContext()
    await next('webglcontextlost')
    whileLost?.()
    control.restoreContext()
    await next('webglcontextrestored')
  }
  Object.assign(globalThis, { canvas, world, plant, square, addOrgan, front, open, shoot, gpu, loseAndRestore })
}

/** A page with a canvas, an empty plant and the tools above. The test fails if the page logs an error. */
export async function openStudio(options = {}) {
  const { page, errors } = await openPage(undefined, options)
  onTestFinished(() => expect(errors).toEqual([]))
  await page.setContent(`<body style="margin:0"><canvas style="width:${SIZE}px;height:${SIZE}px"></canvas>`)
  await page.addScriptTag({ path: join(distFolder, 'browser/phytomer.js') })
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('regl') })
  await page.evaluate(setUpPage)
  /** Runs a function in the page that returns a list of what `shoot` returns. */
  const pictures = async (work, argument?) =>
    (await page.evaluate(work, argument)).map((url) => decodePng(Buffer.from(url.split(',')[1], 'base64')))
  return { page, pictures }
}

/** The pixel at a point of the front view, in metres. */
export const seenAt = (picture, x, z) => picture.at(SIZE / 2 + 50 * x, SIZE / 2 - 50 * z)

/** What is covered in the front view, in m². */
export const coveredArea = (picture) => 16 * picture.share(([, , , alpha]) => alpha > 127)
