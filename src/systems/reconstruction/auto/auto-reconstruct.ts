import type { NodeEntity } from '../../../components/nodes.ts'
import { treeOf, type World } from '../../../components/world.ts'
import { PhytomerError } from '../../../error.ts'
import type { PrototypeSource } from '../../../geometry/prototype.ts'
import type { Profile, ReconstructionOptions } from '../options.ts'
import { checkPlantRoot, reconstruct } from '../reconstruct.ts'
import { type Settings, settingsOf, withoutUndefined } from '../settings.ts'
import { nameOf } from '../sources.ts'
import { chooseProfile, countMeasured, guessCoordinates, namesOf } from './choose-profile.ts'
import { guessDefaults, guessSizes, mendSections } from './guess-sizes.ts'
import { layOut, readPlantPositions, separatePlants, standAt } from './lay-out.ts'
import { readLeafPoints } from './leaf-points.ts'
import { BREADTHS, lookOf, meshOfLook } from './organ-looks.ts'
import { spreadBranches } from './spread-branches.ts'
import { type Kind, quantile, type Survey, surveyTree, valuesOf } from './survey.ts'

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
  const asked = settingsOf(options)
  const given = withoutUndefined(options)
  const survey = surveyTree(world, root)
  checkColumns(survey, asked)
  const mayGuess = !given.profile?.startsWith('amap')
  const notes: string[] = []
  const positions = mayGuess ? readPlantPositions(survey, root, asked) : undefined
  let chosen: ReconstructionOptions = { taper: true, drawComplexes: false }
  const choose = (more: ReconstructionOptions): void => {
    chosen = merge(chosen, more)
  }
  if (positions) choose({ xAliases: [], yAliases: [], zAliases: [] })
  else if (mayGuess) choose(guessCoordinates(survey, asked, notes))
  const settings = settingsOf(merge(chosen, given))
  const [profile, reason] = given.profile
    ? [given.profile, 'as asked']
    : chooseProfile(survey, settings, treeOf(world, root).header?.writer)
  notes.unshift(`reconstructed with the profile ${profile} (${reason})`)
  choose({ profile })
  if (profile === 'amap' && mayGuess) choose(spreadBranches(survey, settings, notes))
  // A compass bearing with no elevation would lay the whole plant flat.
  if (profile === 'diagram' && countMeasured(survey, settings, 'elevation') === 0) choose({ azimuthAliases: [] })
  if (profile === 'digitised') {
    separatePlants(world, root)
    choose(readLeafPoints(survey, settings, notes))
  }
  if (mayGuess && profile !== 'amapStudio') {
    choose(mendSections(survey, root, merge(chosen, given), notes))
    const hasWidths = countMeasured(survey, settingsOf(merge(chosen, given)), 'width', 'height') > 0
    const guess = profile === 'amap' && hasWidths ? guessDefaults : guessSizes
    choose(guess(survey, root, merge(chosen, given), notes))
  }
  choose(given)
  chosen.meshes = { ...chooseMeshes(survey, settingsOf(chosen), notes), ...given.meshes }
  reconstruct(world, root, chosen)
  if (positions) standAt(world, positions, notes)
  else if (mayGuess && countMeasured(survey, settings, 'x', 'y', 'z') === 0) layOut(world, root, notes)
  return { profile, options: chosen, summary: `${notes.join('; ')}.` }
}

function checkColumns({ kinds }: Survey, { columns }: Settings): void {
  const names = new Set(kinds.flatMap(({ table }) => [...table.columns.keys()]))
  for (const [quantity, choice] of Object.entries(withoutUndefined(columns))) {
    if (names.has(nameOf(choice))) continue
    const message = `No node has "${nameOf(choice)}", the column given for ${quantity}. They have: ${[...names].join(', ')}.`
    throw new PhytomerError('unknown-attribute', message)
  }
}

function merge(first: ReconstructionOptions, second: ReconstructionOptions): ReconstructionOptions {
  const columns = (first.columns ?? second.columns) && { columns: { ...first.columns, ...second.columns } }
  return { ...first, ...second, ...columns }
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
      const infersWidth =
        settings.missingWidths === 'allometry' &&
        (kind.complex !== undefined || countMeasured(own, settings, 'height') > 0)
      const hasDefaultWidth = !infersWidth && countMeasured(own, settings, 'width') === 0
      const length = quantile(valuesOf(own, namesOf(settings, 'length')), 0.5) ?? settings.allometryDefaultLength
      const widening = breadth && hasDefaultWidth ? (breadth * length) / settings.allometryDefaultWidth : 1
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
