import { BEND } from '../../components/changes.ts'
import { stateOf, type World } from '../../components/world.ts'
import { sweepLocalPlants } from '../reconstruction/local/sweep.ts'
import { meshGainsOf, reserveMeshGains } from '../reconstruction/mesh-gains.ts'
import { SharedStyles, type StyleNews } from '../reconstruction/shared-styles.ts'
import { jointsOf, RECONSTRUCTION } from '../reconstruction/state.ts'
import { teamOf } from '../threads/team.ts'
import type { Work } from '../threads/work.ts'
import { poseAndBendPlant } from './bend-plant.ts'
import { curveTableOf } from './curve-table.ts'

interface News extends StyleNews {
  /** The new shapes, each with its curve. */
  readonly shapes: [shape: number, curve: number][]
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
    reserveMeshGains(world)
    const { ofShape } = curveTableOf(world)
    const shapes = ofShape.size === sent.shapes ? [] : [...ofShape].slice(sent.shapes)
    sent.shapes = ofShape.size
    return { ...news, shapes }
  }

  receive(news: News): void {
    this.styles.receive(this.world, news)
    const { ofShape } = curveTableOf(this.world)
    for (const [shape, curve] of news.shapes) ofShape.set(shape, curve)
  }

  parts(): object[] {
    const { world } = this
    const { nodes, topology, poses, geometry, plants, births, status } = world
    const stores = [world, nodes, topology, poses, geometry, plants, births, jointsOf(world), meshGainsOf(world)]
    return [...stores, this.styles, ...status.tables.flatMap((table) => [table, ...table.columns.values()])]
  }

  run(from: number, to: number): void {
    const { world } = this
    const { changes } = world.plants
    this.adoptStyles(from, to)
    for (let plant = from; plant < to; plant++) {
      if ((changes[plant] & POSING) === 0 || (world.memory.isSplit && !this.styles.covers(plant))) continue
      const left = poseAndBendPlant(world, plant, changes[plant] & POSING)
      changes[plant] = (changes[plant] & ~POSING) | left
    }
  }

  /** On a helper: gives the changed plants of a range their styles. */
  adoptStyles(from: number, to: number): void {
    const { world } = this
    if (teamOf(world)?.crew || !world.memory.isSplit) return
    for (let plant = from; plant < to; plant++)
      if (world.plants.changes[plant] & POSING) this.styles.adopt(world, plant)
  }
}

export const createPosingWork = (world: World): PosingWork => new PosingWork(world)

/** Each band goes through the whole order of birth to find its nodes, so there is one for each thread. */
export function bandsOf(world: World): number {
  return teamOf(world)?.size ?? 1
}

/** Sweeps the local plants, in bands of plant slots. Helpers need to know the same things for it as for posing. */
export function createSweepWork(world: World): Work<News> {
  const posing = stateOf(world, createPosingWork)
  const edge = (band: number): number => Math.floor((band * world.plants.length) / bandsOf(world))
  return {
    name: 'sweeping',
    announce: () => posing.announce(),
    receive: (news) => posing.receive(news),
    parts: () => posing.parts(),
    run(from, to) {
      posing.adoptStyles(edge(from), edge(to))
      sweepLocalPlants(world, edge(from), edge(to), true)
    },
  }
}
