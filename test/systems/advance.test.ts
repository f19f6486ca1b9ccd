import { entityExists } from 'bitecs'
import fc from 'fast-check'
import { addNode, advance, createWorld, defineModel, getNumber, prune, schedule, startSimulation } from 'phytomer'
import { describe, expect, it } from 'vitest'

const counter = defineModel({
  process: 'counting',
  outputs: { count: { default: 0 } },
  run(plant) {
    plant.count += 1
  },
})

function counting(steps: number) {
  const world = createWorld()
  const plant = addNode(world, undefined, { symbol: 'Plant' })
  const start = () => startSimulation(world, { models: { Plant: [counter()] }, steps })
  start()
  return { world, plant, start, count: () => getNumber(world, plant, 'count') }
}

describe('advance', () => {
  it('runs a step each time that enough time has passed, and says how far the next has come', () => {
    const { world, count } = counting(100)
    const pace = { stepsPerSecond: 2 }
    expect(advance(world, 0.125, pace)).toEqual({ steps: 0, blend: 0.25, hasEnded: false })
    expect(advance(world, 0.5, pace)).toEqual({ steps: 1, blend: 0.25, hasEnded: false })
    expect(advance(world, 1.25, pace)).toEqual({ steps: 2, blend: 0.75, hasEnded: false })
    expect(count()).toBe(3)
  })

  it('runs thirty steps in three seconds at any frame rate', () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 240 }), (rate) => {
        const { world, count } = counting(100)
        for (let frame = 0; frame < 3 * rate; frame++) advance(world, 1 / rate)
        expect(count()).toBe(30)
      }),
      { numRuns: 30 },
    )
  })

  it('drops the time that it cannot catch up on', () => {
    const { world } = counting(100)
    expect(advance(world, 3600).steps).toBe(4)
    expect(advance(world, 0).steps).toBe(0)
    expect(advance(world, 1e308, { maxSteps: 7 }).steps).toBe(7)
    expect(advance(world, 0.05)).toMatchObject({ steps: 0, blend: 0.5 })
  })

  it('keeps its place within a step through a pause and a change of pace', () => {
    const { world } = counting(100)
    advance(world, 0.5, { stepsPerSecond: 1 })
    expect(advance(world, 9, { stepsPerSecond: 0 })).toMatchObject({ steps: 0, blend: 0.5 })
    expect(advance(world, 0.0625, { stepsPerSecond: 4 })).toMatchObject({ steps: 0, blend: 0.75 })
  })

  it('plays the last step out, rests, and goes on when another simulation starts', () => {
    const { world, count, start } = counting(2)
    const pace = { stepsPerSecond: 1 }
    expect(advance(world, 2.25, pace)).toEqual({ steps: 2, blend: 0.25, hasEnded: true })
    expect(advance(world, 0.5, pace)).toEqual({ steps: 0, blend: 0.75, hasEnded: true })
    for (const seconds of [0.5, 0.25, 8]) {
      expect(advance(world, seconds, pace)).toEqual({ steps: 0, blend: 1, hasEnded: true })
    }
    expect(count()).toBe(2)
    start()
    expect(advance(world, 1, pace)).toEqual({ steps: 1, blend: 0.5, hasEnded: false })
  })

  it('frees the entity of an organ that is removed after the end', () => {
    const { world, plant } = counting(1)
    const leaf = addNode(world, plant, { symbol: 'Leaf', link: '+' })
    advance(world, 1)
    prune(world, leaf)
    advance(world, 1)
    expect(entityExists(world.ecs, leaf)).toBe(false)
  })

  it("runs a game's own systems, in a world with no simulation too", () => {
    let calls = 0
    const frame = advance(createWorld(), 0.3, { systems: [...schedule, () => calls++] })
    expect([calls, frame.steps, frame.hasEnded]).toEqual([3, 3, false])
  })

  it.each([
    [Number.NaN, {}, /seconds cannot be NaN/],
    [-1, {}, /seconds cannot be -1/],
    [1, { stepsPerSecond: Infinity }, /stepsPerSecond/],
    [1, { maxSteps: 0 }, /maxSteps cannot be 0/],
    [1, { speed: 2 }, /no option "speed"/],
  ])('refuses %s seconds with %o, and loses no time', (seconds, options, message) => {
    const { world } = counting(100)
    advance(world, 0.05)
    expect(() => advance(world, seconds, options)).toThrow(message)
    expect(advance(world, 0.05).steps).toBe(1)
  })
})
