import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { PhytomerError } from '../../error.ts'
import type { Random } from '../../math/random.ts'
import { checkOptions } from '../../options.ts'
import type { LightOptions } from '../light/index.ts'
import type { Model } from '../models/index.ts'
import type { ReconstructionOptions } from '../reconstruction/index.ts'
import { overrideParameters, type ParameterValues, type Widened } from './parameters.ts'

/** How a species is usually grown. It is what `phytomer run`, `view` and `render` do when given the species alone. */
export interface Cultivation {
  plants: number
  /** Plants per m². */
  density: number
  /** Metres between rows. Without it the plants stand on a square grid. */
  rowSpacing?: number
  /** Degrees north, for synthetic weather. */
  latitude: number
  /** Month and day of sowing north of the equator, such as `04-20`; six months later south of it. */
  sowing?: string
  /** Days in a usual run. */
  days: number
  /** The day on which it is pictured by default. Default: `days`. */
  prime?: number
  /** Days in a step; shorter weather rows are merged. Default: a step for each row. */
  stepDays?: number
}

export interface SpeciesDeclaration<Values> {
  /** It becomes each plant's `species` attribute. */
  name: string
  parameters?: Values
  /** How organs become geometry. */
  geometry: ReconstructionOptions | ((parameters: Widened<Values>) => ReconstructionOptions)
  /** The models of each symbol. A plant's own node has the symbol `Plant`. */
  models(parameters: Widened<Values>): Record<string, Model[]>
  /** Gives a plant that has just been sown its first organs and attributes. `random` is the plant's own. */
  germinate?(world: World, plant: NodeEntity, parameters: Widened<Values>, random: Random): void
  /** What its models need of the light system, or `false` if they read no light. */
  light?: LightOptions | false
  /** The variables of each symbol that a run records by default. */
  outputs?: Record<string, string[]>
  cultivation?: Partial<Cultivation>
}

/** A species with its parameter values, ready to sow. */
export interface Species {
  readonly name: string
  readonly parameters: Readonly<ParameterValues>
  /** @internal */ readonly declaration: SpeciesDeclaration<ParameterValues>
  /** @internal */ readonly geometry: ReconstructionOptions
  /** @internal */ readonly cultivation: Cultivation
}

/** Makes a species from the parameters that differ. A `name` tells two varieties in one stand apart. */
export interface SpeciesDefinition<Values = ParameterValues> {
  (parameters?: Partial<Values>, options?: { name?: string }): Species
  /** The defaults. */
  readonly parameters: Readonly<Values>
  readonly cultivation: Readonly<Cultivation>
}

const USUAL: Cultivation = { plants: 100, density: 8, latitude: 45, days: 120 }
const KEYS = ['name', 'parameters', 'geometry', 'models', 'germinate', 'light', 'outputs', 'cultivation']

/** Declares a species: its organs' geometry, its models and its first organs. */
export function defineSpecies<Values extends ParameterValues = Record<never, number>>(
  typed: SpeciesDeclaration<Values>,
): SpeciesDefinition<Widened<Values>> {
  checkOptions('defineSpecies', typed, KEYS)
  const declaration = typed as SpeciesDeclaration<ParameterValues>
  if (!declaration.name || typeof declaration.models !== 'function' || !declaration.geometry) {
    throw new PhytomerError(
      'bad-species',
      'A species needs a name, a geometry, and models as a function of its parameters.',
    )
  }
  const { geometry, parameters: defaults = {}, cultivation: usual = {} } = declaration
  const cultivation = { ...USUAL, ...usual }
  checkOptions('cultivation', cultivation, [...Object.keys(USUAL), 'rowSpacing', 'sowing', 'prime', 'stepDays'])
  const create = (overrides = {}, options: { name?: string } = {}): Species => {
    checkOptions(declaration.name, options, ['name'])
    const parameters = overrideParameters(declaration.name, defaults, overrides)
    return {
      name: options.name ?? declaration.name,
      parameters,
      declaration,
      cultivation,
      geometry: typeof geometry === 'function' ? geometry(parameters as Widened<ParameterValues>) : geometry,
    }
  }
  return Object.assign(create, { parameters: defaults as Widened<Values>, cultivation })
}
