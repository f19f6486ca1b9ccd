import { allocate, grownToHold, type Memory } from '../../../components/memory.ts'
import { END, LIMIT, SAMPLE_SIZE, type Samples, START, TALLY_SIZE } from './samples.ts'

/** A block gets this much more room than it last took, so that helper threads seldom run out. */
const SPARE = 1.2
const LEAST_ROOM = 64
const SAMPLES_A_NODE = 2

/** Empties the blocks, and gives each its room. */
export function layOutBlocks(memory: Memory, samples: Samples): void {
  const { tallies } = samples
  let used = 0
  // New entities fill the blocks in turn, so each also gets the room that the two before it took.
  for (let tally = 0, before = 0, earlier = 0; tally < tallies.length; tally += TALLY_SIZE) {
    const count = tallies[tally + END] - tallies[tally + START]
    tallies[tally + START] = tallies[tally + END] = used
    tallies[tally + LIMIT] = used += Math.ceil(SPARE * Math.max(count, before, earlier)) + LEAST_ROOM
    earlier = before
    before = count
  }
  samples.used = 0
  reserve(memory, samples, used)
}

/** The arrays at least double, since the loops over them are compiled again whenever they move. */
function reserve(memory: Memory, samples: Samples, used: number): void {
  const { owners, data, used: kept } = samples
  samples.used = used
  if (used <= owners.length) return
  const room = grownToHold(memory, owners.length, used, SAMPLES_A_NODE)
  samples.owners = allocate(memory, Int32Array, room)
  samples.voxels = allocate(memory, Int32Array, room)
  samples.data = allocate(memory, Float32Array, SAMPLE_SIZE * room)
  samples.owners.set(owners.subarray(0, kept))
  samples.data.set(data.subarray(0, SAMPLE_SIZE * kept))
}

/** A block that is full moves behind all the others, where it can grow. */
export function makeRoom(memory: Memory, samples: Samples, block: number, more: number): void {
  const tally = samples.tallies.subarray(TALLY_SIZE * block)
  const [start, end] = [tally[START], tally[END]]
  if (end + more <= tally[LIMIT]) return
  tally[START] = tally[LIMIT] === samples.used ? start : samples.used
  tally[END] = tally[START] + end - start
  tally[LIMIT] = tally[END] + more + (end - start) + LEAST_ROOM
  reserve(memory, samples, tally[LIMIT])
  samples.owners.copyWithin(tally[START], start, end)
  samples.data.copyWithin(SAMPLE_SIZE * tally[START], SAMPLE_SIZE * start, SAMPLE_SIZE * end)
}
