import * as phytomer from 'phytomer'
import { createPlants, type OrganHit, type Plants } from 'phytomer/three'
import { Box3, Raycaster, Scene, ShaderMaterial, Vector3 } from 'three'
import { build } from 'vite'
import { describe, expect, it } from 'vitest'
import { archingPlant, posed, SQUARE, shifted } from './specimens.ts'

const { addNode, advance, idOf, organMesh, poseOf, removeSubtree, schedule, setOrgan, setPose, tick } = phytomer

/** A ray straight down the scene's y. */
const downAt = (x: number, z = 0) => new Raycaster(new Vector3(x, 100, z), new Vector3(0, -1, 0))
const heightAt = (plants: Plants, x: number) => plants.pick(downAt(x))?.point.y

describe('rays at plants in three.js', () => {
  it("meet each organ once, nearest first, with the world's z as the scene's y", () => {
    const { world, organs } = posed([shifted(0, 3, 1), shifted(0, 3, 2)])
    const scene = new Scene().add(createPlants(world))
    const hits = downAt(0.5, -3).intersectObject(scene) as OrganHit[]
    expect(hits.map(({ node }) => node)).toEqual([organs[1], organs[0]])
    expect(hits[0]).toMatchObject({ id: idOf(world, organs[1]), distance: expect.closeTo(98, 9) })
    expect(hits[0].object).toBe(scene.children[0])
    expect(downAt(0.5, 3).intersectObject(scene)).toEqual([])
  })

  it("follow the object's own transform, and keep to the ray's near and far", () => {
    const { world, organs } = posed([shifted(0, 0, 1), shifted(0, 0, 2)])
    const plants = createPlants(world)
    plants.position.x = 10
    plants.scale.set(-2, 3, 1)
    expect(heightAt(plants, 8.1)).toBeCloseTo(6, 9)
    expect(plants.pick(Object.assign(downAt(8.1), { near: 95 }))?.node).toBe(organs[0])
    expect(plants.pick(Object.assign(downAt(8.1), { far: 93 }))).toBeUndefined()
  })

  it('meet an organ in a display copy, until that is removed', () => {
    const { world, organs } = posed([shifted(0, 0, 1)])
    const [copy] = phytomer.scatter(world, phytomer.roots(world)[0], [{ position: [5, 0, 1], scale: 2 }])
    const plants = createPlants(world)
    expect(plants.pick(downAt(6.5))).toMatchObject({ node: organs[0], copy: { node: copy }, distance: 97 })
    expect(plants.pick(downAt(0.5))?.copy).toBeUndefined()
    removeSubtree(world, copy)
    expect(plants.pick(downAt(6.5))).toBeUndefined()
    expect(plants.space.children).toHaveLength(1)
  })

  it('miss what taper has cut away', () => {
    const plants = createPlants(posed([shifted(0, 0, 0)], SQUARE, [1, 0.2]).world)
    // Half-way along, the half-width is 0.5 × 0.6.
    expect([0.29, 0.31].map((z) => plants.pick(downAt(0.5, z)) !== undefined)).toEqual([true, false])
  })

  it('meet a bent leaf where it hangs', () => {
    const { world, leaves } = archingPlant()
    const { positions, triangles } = organMesh(world, leaves[3]) as phytomer.Mesh
    const centre = new Vector3()
    for (const vertex of triangles.slice(-15, -12))
      centre.addScaledVector(new Vector3().fromArray(positions, 3 * vertex), 1 / 3)
    const ray = new Raycaster(centre.clone().setZ(5), new Vector3(0, 0, -1))
    const hit = createPlants(world, { up: 'z' }).pick(ray)
    expect(hit?.node).toBe(leaves[3])
    expect(hit?.point.distanceTo(centre)).toBeLessThan(1e-5)
    const { base, heading } = poseOf(world, leaves[3]) as phytomer.OrganPose
    expect(centre.z).toBeLessThan(base[2] + 0.5 * heading[2])
  })

  it('pass through organs that are filtered out, and through those just removed', () => {
    const { world, organs } = posed([1, 2, 3].map((z) => shifted(0, 0, z)))
    const plants = createPlants(world, { filter: { where: (node) => node !== organs[2] } })
    expect(plants.pick(downAt(0.5))?.node).toBe(organs[1])
    removeSubtree(world, organs[1])
    expect(plants.pick(downAt(0.5))?.node).toBe(organs[0])
  })
})

describe('growth in three.js', () => {
  /** Two squares, of which the first rises by 1 m in each step. */
  function rising(options = {}) {
    const { world, organs } = posed([shifted(0, 0, 0), shifted(2, 0, 0)])
    const state = { height: 0, rise: 1 }
    const raise = () => {
      state.height += state.rise
      if (state.rise !== 0) setPose(world, organs[0], shifted(0, 0, state.height))
    }
    const plants = createPlants(world, options)
    const heightAfter = (seconds: number) => {
      advance(world, seconds, { stepsPerSecond: 1, systems: [raise, ...schedule] })
      return heightAt(plants, 0.5)
    }
    return { world, organs, plants, state, heightAfter }
  }
  const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6))

  it('is blended between steps, and comes to rest when a step changes nothing', () => {
    const { heightAfter, state } = rising()
    expect([1.25, 0.5, 0.5].map(heightAfter)).toEqual(near(0.25, 0.75, 1.25))
    state.rise = 0
    expect([1, 1].map(heightAfter)).toEqual(near(2, 2))
  })

  it('shows the last of several steps in one frame at once, and then blends again', () => {
    expect([3, 0.5, 0.75].map(rising().heightAfter)).toEqual(near(3, 3, 3.25))
  })

  it('jumps from step to step without smooth', () => {
    expect([1.25, 0.5, 0.5].map(rising({ smooth: false }).heightAfter)).toEqual(near(1, 1, 2))
  })

  it('shows edits in full at once, while the rest goes on growing', () => {
    const { world, organs, plants, state, heightAfter } = rising()
    heightAfter(1.25)
    setPose(world, organs[1], shifted(2, 0, 7))
    const added = addNode(world, undefined, { symbol: 'Leaf' })
    setOrgan(world, added, SQUARE)
    setPose(world, added, shifted(4, 0, 9))
    expect([0.5, 2.5, 4.99].map((x) => heightAt(plants, x))).toEqual(near(0.25, 7, 9))
    for (const color of ['rank', undefined, 'red']) plants.set({ color })
    removeSubtree(world, organs[1])
    expect(heightAfter(0.5)).toBeCloseTo(0.75, 6)
    state.rise = 0
    expect(heightAfter(0.5)).toBeCloseTo(1, 6)
  })
})

describe('the three.js object', () => {
  it('has the box of its organs, and follows a world that starts empty', () => {
    const { world } = posed([])
    const plants = createPlants(world)
    expect(new Box3().setFromObject(plants).isEmpty()).toBe(true)
    const organ = addNode(world, undefined, { symbol: 'Leaf' })
    setOrgan(world, organ, SQUARE)
    setPose(world, organ, shifted(1, 2, 3))
    const { min, max } = new Box3().setFromObject(plants)
    expect([...min, ...max]).toEqual([1, 3, -2.5, 2, 3, -1.5].map((value) => expect.closeTo(value, 6)))
  })

  it('shows nothing once its root has gone, even when another node takes the entity', () => {
    const { world, plant, leaves } = archingPlant()
    const plants = createPlants(world, { root: leaves[0] })
    removeSubtree(world, leaves[0])
    tick(world)
    tick(world)
    const heir = addNode(world, plant, { symbol: 'Leaf', link: '+', id: 900 })
    expect(heir).toBe(leaves[0])
    setOrgan(world, heir, SQUARE)
    expect(plants.pick(downAt(0.5))).toBeUndefined()
    plants.set({ root: heir })
    expect(plants.pick(downAt(0.5))?.node).toBe(heir)
  })

  it('is cloned with its scene into one that follows the same world', () => {
    const { world, organs } = posed([shifted(0, 0, 1)])
    const plants = createPlants(world)
    plants.position.y = 10
    const copy = new Scene().add(plants).clone().children[0] as Plants
    plants.dispose()
    setPose(world, organs[0], shifted(0, 0, 2))
    expect(heightAt(copy, 0.5)).toBeCloseTo(12, 9)
    expect(heightAt(plants, 0.5)).toBeUndefined()
    expect(() => plants.set({})).toThrow(/disposed/)
  })

  it('refuses bad options, and keeps its look after a refused one', () => {
    const { world } = posed([shifted(0, 0, 1)])
    expect(() => createPlants({} as never)).toThrow(/createWorld/)
    expect(() => createPlants(world, { up: 'x' as never })).toThrow(/one of y, z/)
    expect(() => createPlants(world, { colour: 'red' } as never)).toThrow(/no option "colour"/)
    expect(() => createPlants(world, { material: () => new ShaderMaterial() })).toThrow(/ShaderMaterial/)
    const plants = createPlants(world)
    expect(() => plants.set({ color: 'no_such_attribute' })).toThrow(phytomer.PhytomerError)
    plants.set({})
    expect(heightAt(plants, 0.5)).toBeCloseTo(1, 9)
  })

  it('imports three, and not regl', async () => {
    const packages = new Set<string>()
    const external = (name: string) => /^[\w@]/.test(name) && !name.includes('src/') && Boolean(packages.add(name))
    const lib = { entry: 'src/three/index.ts', formats: ['es' as const] }
    await build({ configFile: false, logLevel: 'error', build: { lib, write: false, rollupOptions: { external } } })
    expect(packages).toContain('three')
    expect(packages).not.toContain('regl')
  })
})
