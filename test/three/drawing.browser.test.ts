import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { beforeAll, expect, it } from 'vitest'
import { decodePng, describeInBrowser, difference, openPage, type Picture } from '../support/browser.ts'
import type { kit as studioKit } from './studio.ts'

declare const kit: typeof studioKit

let script: string

async function inPage<Result, Input>(work: (input: Input) => Result, input?: Input) {
  const { page, errors } = await openPage()
  await page.addScriptTag({ content: script })
  const result = await page.evaluate(work as never, input)
  expect(errors).toEqual([])
  return result as Result
}

const decode = (url: string) => decodePng(Buffer.from(url.split(',')[1], 'base64'))
const cover = (picture: Picture) => picture.share((pixel) => pixel[3] > 127)
/** The pixels that one of two silhouettes covers alone, for each that the first covers. */
const mismatch = (a: Picture, b: Picture) => a.share((pixel, x, y) => pixel[3] > 127 !== b.at(x, y)[3] > 127) / cover(a)

describeInBrowser('plants drawn by three.js', () => {
  beforeAll(async () => {
    const lib = {
      entry: fileURLToPath(new URL('studio.ts', import.meta.url)),
      name: 'studio',
      formats: ['iife' as const],
    }
    const resolve = { alias: [{ find: /^phytomer(\/\w+)?$/, replacement: `${process.cwd()}/src$1/index.ts` }] }
    const built = await build({
      configFile: false,
      logLevel: 'error',
      resolve,
      build: { lib, write: false, minify: false },
    })
    script = (built as { output: { code: string }[] }[])[0].output[0].code
  })

  it('show display copies as regl does, as their original changes', async () => {
    const [alone, ours, regl] = await inPage(() => {
      const { camera, shootWith } = kit.createStudio([1.1, 1.2, 4.6], [0, 0.65, 0])
      const { world } = kit.archingPlant()
      const [plant] = kit.phytomer.roots(world)
      const plants = kit.createPlants(world)
      const alone = shootWith(plants)
      kit.phytomer.scatter(world, plant, [
        { position: [-0.8, 0, 0], rotation: 2 },
        { position: [0.8, 0, 0], scale: 0.7 },
      ])
      shootWith(plants)
      kit.phytomer.removeSubtree(world, kit.phytomer.nodesOf(world, 'Leaf')[0])
      return [alone, shootWith(plants), kit.shootWithRegl(world, camera)]
    }).then((urls) => urls.map(decode))
    expect(cover(ours)).toBeGreaterThan(1.5 * cover(alone))
    expect(mismatch(ours, regl)).toBeLessThan(0.02)
  })

  it('have the silhouette that regl draws and that export gives, tapered and bent', async () => {
    const pictures = await inPage(() => {
      const { camera, shootWith } = kit.createStudio([1.1, 1.2, 2.6], [0, 0.65, 0])
      const { world } = kit.archingPlant()
      return [
        shootWith(kit.createPlants(world)),
        kit.shootWithRegl(world, camera),
        shootWith(kit.bake(world, new kit.three.MeshBasicMaterial({ side: kit.three.DoubleSide }))),
        shootWith(kit.createPlants(kit.archingPlant({ taper: false }).world)),
        shootWith(kit.createPlants(kit.archingPlant({ bent: false }).world)),
      ]
    })
    const [ours, regl, exported, untapered, straight] = pictures.map(decode)
    expect(cover(ours)).toBeGreaterThan(0.04)
    expect(mismatch(ours, regl)).toBeLessThan(0.005)
    expect(mismatch(ours, exported)).toBeLessThan(0.005)
    expect(mismatch(ours, untapered)).toBeGreaterThan(0.05)
    expect(mismatch(ours, straight)).toBeGreaterThan(0.05)
  })

  it('are lit like ordinary meshes when stretched, sheared or mirrored, and do not shade themselves', async () => {
    const pairs = await inPage(() => {
      const { three, phytomer } = kit
      const { scene, shootWith } = kit.createStudio([0.5, 7, 1], [0.5, 0, 0])
      const sun = Object.assign(new three.DirectionalLight(0xffffff, 3), { castShadow: true })
      sun.position.set(2, 8, 3)
      scene.add(sun)
      const slope = phytomer.createReferenceMesh({ positions: [0, -1, 0, 1, 0, 1, 0, 1, 0.5], triangles: [0, 1, 2] })
      const material = new three.MeshLambertMaterial({ side: three.DoubleSide })
      const linearParts = [
        [2, 0, 0, 0, 1, 0, 0, 0, 0.3],
        [2, 0, 0, 0.7, -1, 0, 0, 0, 0.6],
        [-1.2, 0, 0.2, 0, 1.4, 0, 0.5, 0, 0.4],
        [2, 0, 0.5, 0, 1, 0, 0, 0, 0],
      ]
      return linearParts.flatMap((linear) =>
        [0, 0.05].map((normalBias) => {
          sun.shadow.normalBias = normalBias
          const { world } = kit.posed([[...linear, 0, 0, 0]], slope)
          return [
            shootWith(kit.createPlants(world, { material: () => material })),
            shootWith(kit.bake(world, material)),
          ]
        }),
      )
    })
    for (const [ours, plain] of pairs.map((pair) => pair.map(decode))) {
      expect(plain.share(([red]) => red > 100)).toBeGreaterThan(0.05)
      expect(difference(ours, plain, 2)).toBeLessThan(0.001)
    }
  })

  it.each(['DirectionalLight', 'SpotLight', 'PointLight'] as const)(
    'cast their true shadow from a %s',
    async (kind) => {
      const pictures = await inPage((kind) => {
        const { three } = kit
        const { scene, shootWith } = kit.createStudio([0, 6, 0.1], [0, 0, 0])
        const light = Object.assign(new three[kind](0xffffff, kind === 'DirectionalLight' ? 3 : 40), {
          castShadow: true,
        })
        light.position.set(1, 4, 0.5)
        const ground = new three.Mesh(
          new three.PlaneGeometry(9, 9).rotateX(-Math.PI / 2),
          new three.MeshLambertMaterial(),
        )
        // Clear of the stem's foot, where the offset that stops organs shading themselves lets light under.
        ground.position.y = -0.3
        scene.add(light, Object.assign(ground, { receiveShadow: true }))
        const { world } = kit.archingPlant()
        const unseen = new three.MeshBasicMaterial({ colorWrite: false, depthWrite: false, side: three.DoubleSide })
        const plants = kit.createPlants(world, { material: () => unseen })
        return [
          shootWith(plants),
          shootWith(kit.bake(world, unseen)),
          shootWith(Object.assign(plants, { castShadow: false })),
        ]
      }, kind)
      const [ours, plain, bare] = pictures.map(decode)
      expect(difference(plain, bare, 40)).toBeGreaterThan(0.02)
      expect(difference(ours, plain, 40)).toBeLessThan(0.001)
    },
  )

  it("take their colour from the material, an organ's own colour, an attribute or a list for the vertices", async () => {
    const pictures = await inPage(() => {
      const { three, phytomer } = kit
      const { scene, shoot } = kit.createStudio([0, 4, 0.001], [0, 0, 0])
      const { world, organs } = kit.posed([kit.shifted(-1, 0, 0), kit.shifted(0, 0, 0)])
      const plants = kit.createPlants(world, { material: (_, color) => new three.MeshBasicMaterial({ color }) })
      scene.add(plants)
      const looks: Parameters<typeof plants.set>[0][] = [
        {},
        { color: 'rank' },
        { color: { square: ['red', 'blue', 'blue', 'red'] } },
        { color: [0, 0, 1, 0.5] },
        { color: undefined, root: organs[0] },
      ]
      const shots = looks.map((look) => {
        plants.set(look)
        return shoot()
      })
      plants.dispose()
      const tinted = kit.archingPlant()
      for (const node of phytomer.descendants(tinted.world, tinted.plant)) {
        phytomer.setAttribute(tinted.world, node, 'OrganColor', 0xc08102)
      }
      scene.add(kit.createPlants(tinted.world, { material: () => new three.MeshBasicMaterial() }))
      return [...shots, shoot()]
    })
    const [usual, ranked, graded, translucent, alone, tinted] = pictures.map(decode)
    const near = (...parts: number[]) => parts.map((part) => expect.toSatisfy((value) => Math.abs(value - part) <= 1))
    expect(usual.at(50, 100)).toEqual(near(76.5, 153, 51, 255))
    // The two ends of viridis are #440154 and #fde725.
    expect([...ranked.at(50, 100), ...ranked.at(150, 100)]).toEqual(near(68, 1, 84, 255, 253, 231, 37, 255))
    for (const left of [10, 103]) {
      expect(graded.at(left, 100)[0]).toBeGreaterThan(240)
      expect(graded.at(left + 86, 100)[2]).toBeGreaterThan(240)
    }
    expect(translucent.at(50, 100)[3]).toEqual(near(128)[0])
    expect([alone.at(50, 100)[3], alone.at(150, 100)[3]]).toEqual([255, 0])
    expect(tinted.at(100, 100)).toEqual(near(0xc0, 0x81, 0x02, 255))
  })

  it("take any of three's mesh materials, with the host's own shader code", async () => {
    const pictures = await inPage(() => {
      const { three } = kit
      const { shootWith } = kit.createStudio([1.1, 1.2, 2.6], [0, 0.65, 0])
      const { world } = kit.archingPlant()
      const lifted = new three.MeshBasicMaterial()
      lifted.onBeforeCompile = (shader) => {
        shader.vertexShader = shader.vertexShader.replace('#include <begin_vertex>', '$&\ntransformed.z += 0.3;')
      }
      const kinds = ['Basic', 'Phong', 'Toon', 'Physical', 'Matcap', 'Normal', 'Depth'] as const
      const materials = [lifted, ...kinds.map((kind) => new three[`Mesh${kind}Material`]())]
      const raised = kit.createPlants(world).translateY(0.3)
      return [
        shootWith(raised),
        ...materials.map((each) => shootWith(kit.createPlants(world, { material: () => each }))),
      ]
    })
    const [raised, lifted, first, ...others] = pictures.map(decode)
    expect(mismatch(raised, lifted)).toBeLessThan(0.005)
    expect(cover(first)).toBeGreaterThan(0.04)
    for (const other of others) expect(mismatch(first, other)).toBeLessThan(0.005)
  })

  it('are drawn half-way between two steps half-way through the time between them', async () => {
    const pictures = await inPage(() => {
      const { advance, schedule, setPose } = kit.phytomer
      const { shootWith } = kit.createStudio([0, 6, 0.1], [0, 0, 0])
      const { world, organs } = kit.posed([kit.shifted(-1, 0, 0)])
      const plants = kit.createPlants(world)
      const stretch = () => setPose(world, organs[0], [2, 0, 0, 0, 1, 0, 0, 0, 1, -1, 1, 0])
      advance(world, 1.5, { stepsPerSecond: 1, systems: [stretch, ...schedule] })
      return [
        shootWith(plants),
        shootWith(kit.createPlants(kit.posed([[1.5, 0, 0, 0, 1, 0, 0, 0, 1, -1, 0.5, 0]]).world)),
      ]
    })
    expect(mismatch(decode(pictures[0]), decode(pictures[1]))).toBeLessThan(0.005)
  })

  it('upload one page for one changed organ, nothing when idle, and free all that they made', async () => {
    const { bytes, pictures, held } = await inPage(() => {
      const { renderer, scene, shoot } = kit.createStudio([0, 6, 0.1], [0, 0, 0])
      const gl = renderer.getContext() as WebGL2RenderingContext
      const { world, organs } = kit.posed(Array.from({ length: 2000 }, (_, at) => kit.shifted(at - 1000, 50, 0)))
      const plants = kit.createPlants(world)
      scene.add(plants)
      shoot()
      const bytes: number[] = []
      const upload = gl.bufferSubData.bind(gl)
      gl.bufferSubData = ((...call: [number, number, Float32Array, number, number]) => {
        bytes.push(4 * (call[4] ?? call[2].length))
        upload(...call)
      }) as never
      const pictures = [shoot()]
      for (const at of [700, 10]) {
        kit.phytomer.setPose(world, organs[at], kit.shifted(at === 10 ? -1 : 0, 0, 0))
        pictures.push(shoot(), shoot())
      }
      const count = () => [
        renderer.info.memory.geometries,
        renderer.info.programs?.length,
        renderer.info.memory.textures,
      ]
      const held = [count()]
      plants.dispose()
      return { bytes, pictures: [...pictures, shoot()], held: [...held, count()] }
    })
    // A page is 256 organs of 16 four-byte numbers.
    expect(bytes).toEqual([16_384, 16_384])
    expect(pictures.map((picture) => Math.round(cover(decode(picture)) / 0.097))).toEqual([0, 1, 1, 2, 2, 0])
    expect(held[0].map((count, at) => Number(count) - Number(held[1][at]))).toEqual([1, 1, 1])
    expect(held[1].slice(0, 2)).toEqual([0, 0])
  })
})
