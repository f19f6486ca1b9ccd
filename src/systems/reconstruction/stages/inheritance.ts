import { BRANCH, COMPONENT } from '../../../components/nodes.ts'
import { FIXED, readAxes } from '../../../components/poses.ts'
import type { Binding } from '../binding.ts'
import { readAxis, straighten } from '../frames.ts'
import type { Pass } from '../pass.ts'
import { readFlag, readNumber } from '../sources.ts'
import { AT_OFFSET, AT_TIP, AXIS_BITS } from '../state.ts'

/** Starts the organ where its link puts it, with its anchor's frame. */
export function inherit(pass: Pass, { sources }: Binding): void {
  const { organ, joints } = pass
  const { inherited, base, bearerHeading } = organ
  if (organ.place === 0) {
    setRootFrame(pass, inherited)
    for (let row = 0; row < 3; row++) base[row] = pass.space[9 + row]
    return
  }
  const { poses } = pass.world
  const anchor = joints.anchor[organ.node]
  const axis = joints.traits[anchor] & AXIS_BITS
  readAxes(poses, anchor, inherited)
  for (let row = 0; row < 3; row++) base[row] = poses.spine[8 * anchor + 4 + row]
  if (poses.kind[anchor] === FIXED) straighten(inherited, axis)
  readAxis(bearerHeading, inherited, axis)
  if (organ.link === COMPONENT) return
  const offset = organ.link === BRANCH ? readNumber(sources.offset, organ.row) : Number.NaN
  const isAtTip = Number.isNaN(offset)
  // `posedLength` and `addScaled` are written out: they are not inlined here, and would put the reach on the heap.
  const reach = pass.scale * (isAtTip ? poses.spine[8 * anchor + 7] : offset)
  organ.traits |= isAtTip ? AT_TIP : AT_OFFSET
  for (let row = 0; row < 3; row++) base[row] += bearerHeading[row] * reach
}

/** Hands the organ its inherited frame, or the root's if it asks for a fresh start. */
export function startFrame(pass: Pass, { sources }: Binding): void {
  const { inherited, frame, row } = pass.organ
  if (sources.orientationReset.length > 0 && readFlag(sources.orientationReset, row)) setRootFrame(pass, inherited)
  for (let cell = 0; cell < 9; cell++) frame[cell] = inherited[cell]
}

/** The plant's own axes. */
export function setPlantFrame({ space }: Pass, frame: Float64Array): void {
  for (let cell = 0; cell < 9; cell++) frame[cell] = space[cell]
}

function setRootFrame(pass: Pass, frame: Float64Array): void {
  setPlantFrame(pass, frame)
  if (!pass.style.standsUp) return
  for (let row = 0; row < 3; row++) {
    frame[row] = pass.space[6 + row]
    frame[6 + row] = 0 - pass.space[row]
  }
}
