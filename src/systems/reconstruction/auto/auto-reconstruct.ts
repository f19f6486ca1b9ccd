import type { NodeEntity } from '../../../components/nodes.ts'
import { treeOf, type World } from '../../../components/world.ts'
import type { PrototypeSource } from '../../../geometry/prototype.ts'
import type { Profile, ReconstructionOptions } from '../options.ts'
import { checkPlantRoot, reconstruct } from '../reconstruct.ts'
import { PIPES, type Settings, SPREADING, settingsOf, withoutUndefined } from '../settings.ts'
import { chooseProfile, countMeasured, hasDirections, namesOf } from './choose-profile.ts'
import { guessSizes } from './guess-sizes.ts'
import { layOut, unplacedPlants } from './lay-out.ts'
import { readLeafPoints } from './leaf-points.ts'
import { BREADTHS, lookOf, meshOfLook } from './organ-looks.ts'
import { countOver, type Kind, quantile, type Survey, surveyTree, valuesOf } from './survey.ts'

/** What `autoReconstruct` chose. */
export interface AutoReconstruction {
  profile: Profile
  /** All that it passed to `reconstruct`, to adjust or to use on similar files. */
  options: ReconstructionOptions
  /** The choices, as a line for the user. */
  summary: string
}

/**
 * Reconstructs a plant of unknown origin: chooses a profile from its attributes and a mesh for each symbol. Any option
 * given wins over its choice. The profiles `amap` and `amapStudio`, when asked for, are followed with no guess at all.
 */
export function autoReconstruct(
  world: World,
  root: NodeEntity,
  options: ReconstructionOptions = {},
): AutoReconstruction {
  checkPlantRoot(world, root, 'autoReconstruct')
  const settings = settingsOf(options)
  const given = withoutUndefined(options)
  const survey = surveyTree(world, root)
  const [profile, reason] = given.profile
    ? [given.profile, 'as asked']
    : chooseProfile(survey, settings, treeOf(world, root).header?.writer)
  const notes = [`reconstructed with the profile ${profile} (${reason})`]
  let chosen: ReconstructionOptions = { profile, taper: true, drawComplexes: false }
  const hasBranches = countOver(survey, (kind) => kind.branches) > 0
  const spreads = profile === 'amap' && !given.profile && hasBranches && !hasDirections(survey, settings)
  if (spreads) {
    chosen = { ...chosen, ...SPREADING }
    notes.push('branches are spread, as the file has no angles')
  }
  // A compass bearing with no elevation would lay the whole plant flat.
  if (profile === 'diagram' && countMeasured(survey, settings, 'elevation') === 0) chosen.azimuthAliases = []
  if (profile === 'digitised') chosen = { ...chosen, ...readLeafPoints(survey, settings, notes) }
  const lacksWidths = !given.profile && countMeasured(survey, settings, 'width', 'height') === 0
  if (profile === 'digitised' || profile === 'diagram' || (profile === 'amap' && lacksWidths)) {
    const sizes = guessSizes(survey, root, { ...chosen, ...given, columns: { ...chosen.columns, ...given.columns } })
    chosen = { ...chosen, ...PIPES, ...sizes.options }
    notes.push(...sizes.readings, 'missing widths from the pipe model')
  }
  chosen = { ...chosen, ...given, ...(chosen.columns && { columns: chosen.columns }) }
  chosen.meshes = { ...chooseMeshes(survey, settingsOf(chosen), notes), ...given.meshes }
  reconstruct(world, root, chosen)
  const hasPlaces = countMeasured(survey, settings, 'x', 'y', 'z') > 0 || given.profile?.startsWith('amap')
  const members = hasPlaces ? [] : unplacedPlants(world, root)
  layOut(world, members)
  if (members.length > 0) notes.push(`${members.length} plants stood in rows`)
  return { profile, options: chosen, summary: `${notes.join('; ')}.` }
}

function chooseMeshes(survey: Survey, settings: Settings, notes: string[]): Record<string, PrototypeSource> {
  const symbolsOfLook = new Map<string, string[]>()
  const meshes = survey.kinds
    .filter((kind) => isOrgan(survey, settings, kind) && !Object.hasOwn(settings.meshes, kind.table.symbol))
    .map((kind) => {
      const look = lookOf(kind)
      symbolsOfLook.set(look, [...(symbolsOfLook.get(look) ?? []), kind.table.symbol])
      const own = { ...survey, kinds: [kind] }
      const breadth = BREADTHS[look]
      const isPipe = settings.missingWidths === 'pipeModel' && countMeasured(own, settings, 'width') === 0
      const length = quantile(valuesOf(own, namesOf(settings, 'length')), 0.5) ?? settings.allometryDefaultLength
      const widening = breadth && isPipe ? (breadth * length) / settings.allometryDefaultWidth : 1
      return [kind.table.symbol, meshOfLook(look, Number.isFinite(widening) ? widening : 1)] as const
    })
  notes.push(...Array.from(symbolsOfLook, ([look, symbols]) => `${look} mesh for ${symbols.join(', ')}`))
  return Object.fromEntries(meshes)
}

/** A scene, or a plant that only bears branches, has no components and yet is not an organ. */
function isOrgan(survey: Survey, settings: Settings, kind: Kind): boolean {
  if (kind.terminals.length === 0) return false
  const isWhole = kind.tips === 0 && /^(scene|plant|individual|individu)$/i.test(kind.table.symbol)
  return !isWhole || countMeasured({ ...survey, kinds: [kind] }, settings, 'length') > 0
}
