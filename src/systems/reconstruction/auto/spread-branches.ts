import { BRANCH, COMPONENT, NONE, type NodeEntity } from '../../../components/nodes.ts'
import type { ReconstructionOptions } from '../options.ts'
import { type Settings, SPREADING } from '../settings.ts'
import { countMeasured, hasDirections, namesOf, tiltNames } from './choose-profile.ts'
import { numberOf, type Survey } from './survey.ts'

/** With this many side shoots and no angle on any, the angles were not measured. */
const SEVERAL = 3

/** Gives angles to the branches of a file that would otherwise draw them inside their bearers. */
export function spreadBranches(survey: Survey, settings: Settings, notes: string[]): ReconstructionOptions {
  const { nodes, topology } = survey.world
  const branches = survey.kinds.flatMap((kind) => kind.nodes.filter((node) => nodes.link[node] === BRANCH))
  const names = [...tiltNames(settings), ...namesOf(settings, 'x', 'y', 'z')]
  const isTilted = (branch: NodeEntity): boolean => {
    for (let node = branch; ; node = topology.firstChild[node]) {
      if (!Number.isNaN(numberOf(survey.world, node, names))) return true
      if (topology.firstChild[node] === NONE || nodes.link[topology.firstChild[node]] !== COMPONENT) return false
    }
  }
  const areUpright = (some: NodeEntity[]): boolean => some.length >= SEVERAL && !some.some(isTilted)
  const shoots = branches.filter((node) => topology.firstChild[node] !== NONE)
  const hasNoAngle = branches.some((node) => topology.parent[node] !== NONE) && !hasDirections(survey, settings)
  if (!hasNoAngle && !areUpright(branches) && !areUpright(shoots)) return {}
  notes.push('branches are spread, as they have no angles')
  const hasPhyllotaxy = countMeasured(survey, settings, 'phyllotaxy') > 0
  return hasPhyllotaxy ? { defaultBranchAngle: SPREADING.defaultBranchAngle } : SPREADING
}
