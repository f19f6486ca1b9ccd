import { BRANCH, COMPONENT, SUCCESSOR } from '../../components/nodes.ts'
import { type Draft, TOP } from '../draft.ts'

/**
 * Some old files write a branch with `^+` in its bearer's column, and then go on with the bearer's axis in that column.
 * Taken literally, the axis would hang from its own branch. This hands it, and the branch's sisters, back to the bearer.
 * `continuations` are the first nodes of the codes that begin with `^`. Returns how many nodes moved.
 */
export function repairResumedAxes({ parent, link, scale }: Draft, continuations: readonly number[]): number {
  const firstComponent = new Int32Array(parent.length).fill(parent.length)
  for (let node = parent.length - 1; node > 0; node--) {
    if (link[node] === COMPONENT && parent[node] !== TOP) firstComponent[parent[node]] = node
  }
  const followsBranch = (node: number): boolean => {
    const branch = parent[node]
    const bearer = parent[branch]
    return link[branch] === BRANCH && bearer !== TOP && scale[branch] < scale[bearer] && firstComponent[branch] < node
  }
  const resumes = (node: number): boolean => link[node] === SUCCESSOR && scale[node] === scale[parent[parent[node]]]
  const isSister = (node: number): boolean => link[node] === BRANCH && scale[node] === scale[parent[node]]

  if (!continuations.some((node) => followsBranch(node) && resumes(node))) return 0
  let moved = 0
  for (const node of continuations) {
    if (!followsBranch(node) || !(resumes(node) || isSister(node))) continue
    parent[node] = parent[parent[node]]
    moved++
  }
  return moved
}
