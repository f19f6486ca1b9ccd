import { childrenOf, idOf, isNode, nodesOf, prune, roots, tick, type World } from 'phytomer'
import { builtInSpecies } from 'phytomer/library'
import type { PickedOrgan, Snapshot } from 'phytomer/render'
import { explain } from '../../src/node/viewer/explain.ts'
import { bringNearOrigin } from '../../src/render/near-origin.ts'
import { takeSnapshot } from '../../src/render/snapshot/take-snapshot.ts'
import { runOf } from '../../src/systems/models/run.ts'
import { countPlantsAndOrgans } from '../../src/systems/stand/census.ts'
import type { Calls, Coloring, Details, Frame, Opened, Order, Variable } from '../protocol.ts'
import { describeNode } from './describe-node.ts'
import { createHistory, recordHistory } from './history.ts'
import { openSource, type Source } from './open-source.ts'
import { paintSnapshot } from './paint-snapshot.ts'
import { listVariables } from './variables.ts'

/** The one world of a worker, and what the user has done to it. */
export class Session implements Calls {
  #source!: Source
  #coloring: Coloring = { color: '', colormap: 'viridis' }
  #selected?: PickedOrgan
  #stepTime?: number
  /** A file is shown near the origin, and saved where it was. */
  #moveBack?: () => void
  readonly #history = createHistory()

  async open(order: Order): Promise<Opened> {
    this.#source = await openSource(order)
    this.#moveBack = this.#source.run ? undefined : bringNearOrigin(this.#source.world)
    return { ...this.#source.opened, species: Object.keys(builtInSpecies) }
  }

  advance(steps: number, budget: number): Frame {
    const { world, run } = this.#source
    const deadline = performance.now() + budget
    try {
      for (let left = steps; run && left > 0 && run.simulation.step < run.simulation.stepCount; left--) {
        const started = performance.now()
        tick(world)
        const taken = performance.now() - started
        this.#stepTime = 0.7 * (this.#stepTime ?? taken) + 0.3 * taken
        recordHistory(this.#history, world, run.simulation.step)
        if (performance.now() > deadline) break
      }
    } catch (error) {
      return { ...this.#frame(), problem: { message: explain(error).message, endsRun: true } }
    }
    return this.#frame()
  }

  paint(coloring: Coloring): Frame {
    this.#coloring = coloring
    return this.#frame()
  }

  select(organ: PickedOrgan | 'root' | undefined): Details | undefined {
    this.#selected = organ === 'root' ? firstPlant(this.#source.world) : organ
    return this.#details()
  }

  prune(): Frame {
    const selected = this.#details()
    if (selected) prune(this.#source.world, selected.node)
    return this.#frame()
  }

  async save(name: string): ReturnType<Calls['save']> {
    const { write } = await import('phytomer/io')
    const { world } = this.#source
    const [root, ...others] = roots(world)
    const warnings =
      others.length > 0 ? [`${name}: only the first of ${others.length + 1} separate trees is saved.`] : []
    this.#moveBack?.()
    try {
      const files = await write(world, root, name, { onWarning: ({ message }) => warnings.push(message) })
      return { bytes: files.get(name) as Uint8Array, warnings }
    } finally {
      this.#moveBack &&= bringNearOrigin(world)
    }
  }

  /** The selected node may have died since it was picked, and its entity gone to another. */
  #details(): Details | undefined {
    const { world } = this.#source
    const selected = this.#selected
    const isLiving = selected && isNode(world, selected.node) && idOf(world, selected.node) === selected.id
    return isLiving ? describeNode(world, selected.node) : undefined
  }

  #frame(): Frame {
    const { world, run } = this.#source
    const step = run?.simulation.step ?? 0
    const variables = listVariables(world)
    const picture = this.#picture(variables)
    const drawn = picture.snapshot.batches.reduce((sum, { count }) => sum + count, 0)
    return {
      ...picture,
      ...(run ? countPlantsAndOrgans(world) : { plants: 0, organs: drawn }),
      step,
      time: timeOf(world, step),
      stepTime: this.#stepTime,
      history: this.#history,
      variables,
      selection: this.#details(),
    }
  }

  /** A variable that no node has yet, as before the first leaf, leaves organs their own colours. */
  #picture(variables: Variable[]): { snapshot: Snapshot; problem?: Frame['problem'] } {
    const { world } = this.#source
    const { color, colormap } = this.#coloring
    const variable = variables.find(({ name }) => name === color)
    try {
      return { snapshot: variable ? paintSnapshot(world, variable, colormap) : takeSnapshot(world) }
    } catch (error) {
      this.#coloring = { color: '', colormap }
      return { snapshot: takeSnapshot(world), problem: { message: explain(error).message, endsRun: false } }
    }
  }
}

function firstPlant(world: World): PickedOrgan | undefined {
  const [root] = roots(world)
  const node = root && (nodesOf(world, 'Plant')[0] ?? childrenOf(world, root)[0] ?? root)
  return node ? { node, id: idOf(world, node) } : undefined
}

function timeOf(world: World, step: number): Frame['time'] {
  const weather = runOf(world)?.prepared.timeline.weather
  const row = Math.max(step - 1, 0)
  const date = weather?.repeats ? undefined : weather?.columns.date?.[row]
  return weather && date !== undefined && Number.isFinite(date)
    ? { date, duration: weather.columns.duration[row] }
    : undefined
}
