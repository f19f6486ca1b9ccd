import { BEND } from '../../components/changes.ts'
import { allocate } from '../../components/memory.ts'
import type { World } from '../../components/world.ts'
import { meshGainsOf } from '../reconstruction/dress-plant.ts'
import { SharedStyles, type StyleNews } from '../reconstruction/shared-styles.ts'
import { isReconstructed, jointsOf, RECONSTRUCTION } from '../reconstruction/state.ts'
import { teamOf } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import { poseAndBendPlant } from './bend-plant.ts'
import { curveTableOf } from './curve-table.ts'

interface News extends StyleNews {
  /** The curve of each shape, if there are new ones. */
  readonly shapes: Map<number, number> | undefined
}

const POSING = RECONSTRUCTION | BEND

/**
 * Poses and bends a range of plants. While threads share it, a plant that needs a new mesh or curve keeps its marks, so
 * that the main thread can finish it afterwards, and number those as one thread would.
 */
export class PosingWork implements Work<News> {
  readonly name = 'posing'
  private readonly world: World
  private readonly styles = new SharedStyles()
  private readonly sent = { shapes: 0 }

  constructor(world: World) {
    this.world = world
  }

  announce(): News | undefined {
    const { world, sent } = this
    const news = this.styles.announce(world)
    if (!news) return undefined
    const gains = meshGainsOf(world)
    const { length } = world.geometry.meshes
    if (gains.uses.length < length) gains.uses = allocate(world.memory, Int32Array, 2 * length)
    const { ofShape } = curveTableOf(world)
    const shapes = ofShape.size === sent.shapes ? undefined : ofShape
    sent.shapes = ofShape.size
    return { ...news, shapes }
  }

  receive(news: News): void {
    this.styles.receive(this.world, news)
    const { ofShape } = curveTableOf(this.world)
    for (const [shape, curve] of news.shapes ?? []) ofShape.set(shape, curve)
  }

  parts(): object[] {
    const { world } = this
    const { nodes, topology, poses, geometry, plants, status } = world
    const stores = [world, nodes, topology, poses, geometry, plants, jointsOf(world), meshGainsOf(world), this.styles]
    return [...stores, ...status.tables.flatMap((table) => [table, ...table.columns.values()])]
  }

  run(from: number, to: number): void {
    const { world } = this
    const { changes } = world.plants
    const isHelper = world.memory.isSplit && !teamOf(world)?.crew
    for (let plant = from; plant < to; plant++) {
      if ((changes[plant] & POSING) === 0) continue
      if (world.memory.isSplit && !(isHelper ? this.styles.adopt(world, plant) : isReconstructed(world, plant)))
        continue
      const left = poseAndBendPlant(world, plant, changes[plant] & POSING)
      changes[plant] = (changes[plant] & ~POSING) | left
    }
  }
}

export const createPosingWork = (world: World): PosingWork => new PosingWork(world)
