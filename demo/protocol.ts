import type { Bounds, Link } from 'phytomer'
import type { PickedOrgan, Snapshot } from 'phytomer/render'
import type { Launch } from '../src/node/viewer/launch.ts'
import type { ParameterValues } from '../src/systems/stand/parameters.ts'

/** What a worker is to open. */
export interface Order extends Launch {
  source: NonNullable<Launch['source']>
  /** The user's own files, by path. Without them, the source is read from the server. */
  dropped?: ReadonlyMap<string, File>
  droppedWeather?: File
  /** Asks for a smaller stand than a species' usual one, unless the parameters give a number of plants. */
  isModest?: boolean
  /** The address of the page. */
  base: string
}

/** What a worker has opened. */
export interface Opened {
  /** The built-in species. */
  species: string[]
  /** Of a simulation. */
  run?: { defaults: ParameterValues; parameters: ParameterValues; stepCount: number }
  /** How a file with no geometry was given some. */
  reconstruction?: string
  /** The ground that was sown. */
  plot?: Bounds
  warnings: string[]
}

/** How organs are coloured. An empty variable stands for their materials. */
export interface Coloring {
  color: string
  colormap: string
}

/** A variable to colour by. `complex` is one that only undrawn nodes have, such as a plant's biomass. */
export interface Variable {
  name: string
  kind: 'light' | 'organ' | 'complex'
  unit?: string
}

export interface Relative extends PickedOrgan {
  label: string
  link: Link
}

/** The selected node. */
export interface Details extends Relative {
  scale: number
  /** From the root down. `null` stands for those left out of a long line. */
  ancestors: (Relative | null)[]
  children: Relative[]
  childCount: number
  attributes: { name: string; value: number | string; unit?: string }[]
}

/** Means over the plants at some of the steps so far: m² and g. A value is `null` where no plant has one. */
export interface History {
  steps: number[]
  leafArea: (number | null)[]
  biomass: (number | null)[]
}

/** The state of the world after a call. */
export interface Frame {
  snapshot: Snapshot
  step: number
  /** Of the last step, in milliseconds on the weather's clock, and its length in seconds. */
  time?: { date: number; duration: number }
  /** Of a run, as `phytomer run` counts them. Of a file, only the organs that are drawn are counted. */
  plants: number
  organs: number
  /** Milliseconds that a step has lately taken. */
  stepTime?: number
  history: History
  variables: Variable[]
  selection?: Details
  /** What went wrong in a step or in colouring. The rest of the frame holds. */
  problem?: { message: string; endsRun: boolean }
}

/** What the page may ask of a worker. `open` comes first. */
export interface Calls {
  open(order: Order): Promise<Opened>
  /** Runs up to this many steps, stopping early after `budget` milliseconds. */
  advance(steps: number, budget: number): Frame
  paint(coloring: Coloring): Frame
  /** `root` selects the first plant. */
  select(organ: PickedOrgan | 'root' | undefined): Details | undefined
  prune(): Frame
  save(name: string): Promise<{ bytes: Uint8Array; warnings: string[] }>
}

export interface Request {
  name: keyof Calls
  args: unknown[]
}

/** Replies come in the order of their requests. */
export type Reply = { result: unknown } | { error: { code: string; message: string } }
