import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import { requireRun } from '../../systems/models/run.ts'
import { updateGeometry } from '../../systems/update-geometry.ts'
import { pack } from './container.ts'
import type { Checkpoint } from './format.ts'
import { takeGraph } from './graph.ts'
import { numberNodes } from './numbering.ts'
import { takeOrigin } from './origin.ts'
import { takeOutputs } from './outputs.ts'
import { takeRun } from './run-state.ts'
import { takeShapes } from './shapes.ts'

/**
 * A world's whole simulation as bytes, between two ticks: nodes, variables, shapes, random streams and the rows
 * recorded so far. It holds no code. `readCheckpoint` goes on from it.
 */
export function writeCheckpoint(world: World): Uint8Array {
  return packCheckpoint(takeCheckpoint(world))
}

/** @internal It shares objects with the world, so pack it before the next edit. */
export function takeCheckpoint(world: World, source?: string): Checkpoint {
  const run = requireRun(world)
  if (run.isInStep) {
    const message = `Step ${run.progress.step} failed or is still running. Save a checkpoint between two ticks.`
    throw new PhytomerError('unfinished-step', message)
  }
  run.wiring.population.settle()
  updateGeometry(world)
  const numbering = numberNodes(world)
  const graph = takeGraph(world, numbering)
  return {
    kind: 'checkpoint',
    origin: takeOrigin(world, run, source),
    graph,
    shapes: takeShapes(world, numbering, graph.plants.root),
    run: takeRun(world, run, numbering),
    outputs: takeOutputs(run),
  }
}

/** @internal */
export function packCheckpoint(checkpoint: Checkpoint): Uint8Array {
  try {
    return pack(checkpoint)
  } catch (cause) {
    if (cause instanceof PhytomerError) throw placeFault(checkpoint, cause)
    if (!(cause instanceof RangeError)) throw cause
    const message = 'The run is too large for one checkpoint. Give it a sink, or record fewer outputs.'
    throw new PhytomerError('too-large', message, { cause })
  }
}

/** Names the attribute that holds code. */
function placeFault({ graph }: Checkpoint, fault: PhytomerError): PhytomerError {
  for (const symbol of graph.symbols) {
    for (const [name, { others }] of symbol.attributes) {
      try {
        pack(others)
      } catch (cause) {
        return new PhytomerError(fault.code, `"${name}" of ${symbol.name}: ${(cause as Error).message}`, { cause })
      }
    }
  }
  return new PhytomerError(fault.code, `The checkpoint: ${fault.message}`, { cause: fault })
}
