import { compile } from '../../../components/compile.ts'
import { inStretches, STRETCH } from '../../../components/kernel.ts'
import type { Code, Procedure } from '../model.ts'
import type { Access } from '../variables/access.ts'
import { FIXED_PASS_NAMES, variantOf, writeSources } from './cursor-source.ts'
import type { Frame, Loop, LoopParts } from './loop.ts'

interface Kit {
  readonly Cursor: new (frame: Frame, accesses: readonly Access[]) => object
  pass(cursor: object, parameters: object, from: number, to: number, isMixed: boolean): void
  call(cursor: object, parameters: object): void
  ask(cursor: object, parameters: object, query: Procedure): unknown
}

/** Over every row of a range, or over those of the model's entry. */
type FixedPasses = Record<'whole' | 'mixed', (from: number, to: number) => void>

/** Compiled code outlives a run, so that a fit or a sweep warms it up once. */
const kits = new WeakMap<Code, Map<string, Kit>>()

/** A fixed pass saves a few nanoseconds a node and takes milliseconds to optimise, so it waits for this many nodes. */
const NODES_BEFORE_FIXING = 700_000
/** Each loop waits a little longer than the one before, in a cycle, so that they are not all optimised in one step. */
const STAGGER = { nodes: 40_000, cycle: 8 }
/** It is then tried on one stretch in `TRIAL_GAP`, so that little runs slowly before the JIT has got to it. */
const STRETCHES_ON_TRIAL = 32
const TRIAL_GAP = 13
/** Shorter passes gain nothing from it. */
const FEWEST_NODES_TO_FIX = 64

/** `undefined` where generating code is forbidden, as it is by some pages' content security policy. */
export function createGeneratedLoop(parts: LoopParts): Loop | undefined {
  const { code, accesses, isStructural } = parts
  const key = `${isStructural} ${accesses.map(variantOf).join()}`
  const ofModel = kits.get(code) ?? new Map<string, Kit>()
  const names = accesses.map((access) => access.name)
  const kit =
    ofModel.get(key) ?? compile<Kit>(['run', 'names'], writeSources(accesses, isStructural).kit)?.(code.run, names)
  if (!kit) return undefined
  kits.set(code, ofModel.set(key, kit))
  return new GeneratedLoop(kit, parts)
}

let loops = 0

class GeneratedLoop implements Loop {
  private cursor: object
  private readonly kit: Kit
  private readonly parts: LoopParts
  /** The arrays that the cursor and the fixed pass hold. */
  private arrays: unknown[]
  private fixedPasses: FixedPasses | undefined = undefined
  private nodesRun = 0
  /** The row at which the latest range ended. */
  private latestEnd = Infinity
  private readonly delay = STAGGER.nodes * (loops++ % STAGGER.cycle)
  /** Stretches left until the fixed pass takes them all. */
  private probation = 0

  constructor(kit: Kit, parts: LoopParts) {
    this.kit = kit
    this.parts = parts
    this.cursor = new kit.Cursor(parts.frame, parts.accesses)
    this.arrays = this.listArrays()
  }

  followLayout(): void {
    const { frame, accesses, isStructural } = this.parts
    if (isStructural) return
    const arrays = this.listArrays()
    if (arrays.every((array, index) => array === this.arrays[index])) return
    this.arrays = arrays
    this.cursor = new this.kit.Cursor(frame, accesses)
    this.fixedPasses = undefined
    this.nodesRun = Math.min(this.nodesRun, NODES_BEFORE_FIXING)
  }

  pass(from: number, to: number, isMixed: boolean): void {
    if (!this.fixedPasses && to - from >= FEWEST_NODES_TO_FIX) this.count(from, to)
    const { kit, cursor, parts } = this
    const fixedPass = isMixed ? this.fixedPasses?.mixed : this.fixedPasses?.whole
    if (fixedPass && this.probation === 0) {
      inStretches(from, to, fixedPass)
      return
    }
    for (let start = from; start < to; start += STRETCH) {
      const end = Math.min(start + STRETCH, to)
      if (this.probation > 0) this.probation--
      if (fixedPass && this.probation % TRIAL_GAP === 0) fixedPass(start, end)
      else kit.pass(cursor, parts.parameters, start, end, isMixed)
    }
  }

  call(): void {
    this.kit.call(this.cursor, this.parts.parameters)
  }

  ask(query: Procedure): unknown {
    return this.kit.ask(this.cursor, this.parts.parameters, query)
  }

  /** A thread counts the whole table once a pass, whatever its own part of it. */
  private count(from: number, to: number): void {
    const { code, frame, parameters, accesses, isStructural } = this.parts
    if (isStructural) return
    if (from < this.latestEnd) this.nodesRun += frame.table.length
    this.latestEnd = to
    if (this.nodesRun < NODES_BEFORE_FIXING + this.delay) return
    this.probation = STRETCHES_ON_TRIAL * TRIAL_GAP
    const { table, census, entry } = frame
    const create = compile<FixedPasses>(FIXED_PASS_NAMES, writeSources(accesses, false).fixedPass)
    this.fixedPasses = create?.(code.run, this.cursor, parameters, frame, table.nodes, census.entryOf, entry)
  }

  private listArrays(): unknown[] {
    const { frame, accesses } = this.parts
    const arrays: unknown[] = [
      frame.table.nodes,
      frame.census.entryOf,
      frame.world.nodes.changes,
      frame.world.plants.changes,
    ]
    for (const { readColumn, writeColumn, link } of accesses) {
      arrays.push(readColumn?.values, writeColumn?.values, link?.rows)
    }
    return arrays
  }
}
