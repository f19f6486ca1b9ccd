import type { NodeEntity } from '../../components/nodes.ts'
import type { PrototypeSource } from '../../geometry/prototype.ts'
import type { PrototypeOverrides } from '../shapes/prototypes.ts'
import type { Convention } from './conventions.ts'
import type { Quantity } from './quantities.ts'

/** A set of defaults for one kind of file. */
export type Profile = 'amap' | 'amapStudio' | 'digitised' | 'diagram'

/** A unit in which a plant or a file may give its lengths. */
export type LengthUnit = 'm' | 'dm' | 'cm' | 'mm'

type CoordinateMode = 'topology_default' | 'explicit_rewire_previous' | 'explicit_start_end_required'

/** An attribute, and what to multiply it by if it is not in the unit of the others. */
export type ColumnChoice = string | { name: string; factor: number }

/** How the organs of one symbol bend. A string names the attribute that holds the value. */
export interface Bending {
  /** Young's modulus over the load, in cm². An organ with none, or with 0, stays straight. */
  modulus: number | string
  /** Diameter at the tip over diameter at the base. Default: 0.5. */
  tapering?: number | string
  /** The symbol of the descendants that bend as a chain. Without it, the organ's own mesh bends. */
  segments?: string
}

/** `offsetAliases`, `azimuthAliases` and so on replace the names under which a quantity is looked for. */
type Aliases = { [Name in Quantity as `${Name}Aliases`]?: readonly string[] }

/** How attributes become poses. Angles are in degrees, and lengths in the plant's unit. */
export interface ReconstructionOptions extends Aliases {
  /** The shape of the organs of each symbol. The others still get a pose. */
  meshes?: Readonly<Record<string, PrototypeSource>>
  /** Chooses a node's shape, or its key in `meshes`, before its attributes and its symbol do. */
  selectPrototype?: (node: NodeEntity) => PrototypeSource | string | undefined
  /** Values of the prototypes' parameters that win over the nodes' own. */
  prototypeOverrides?: PrototypeOverrides
  /** The unit of the plant's lengths. Poses are then in metres; without it, numbers are used as they are. */
  unit?: LengthUnit
  /** Default: `amap`. */
  profile?: Profile
  /** Your own name for a quantity, tried before the usual ones. */
  columns?: Partial<Record<Quantity, ColumnChoice>>
  /** The cantilevers, by symbol. */
  bending?: Readonly<Record<string, Bending>>
  /** Whether a mesh that tapers narrows from the organ's width to its top width. Default: false. */
  taper?: boolean
  /** Whether a node that has components gets its symbol's mesh too. Default: true. */
  drawComplexes?: boolean
  /** Default: `amap`. */
  convention?: Convention
  /** Conventions for single symbols. */
  conventions?: Readonly<Record<string, Convention>>
  /** Whether a plant whose length axis is x starts upright. Default: true. */
  rootAlign?: boolean
  /** What a start point does to a node and to its parent. Default: `topology_default`. */
  explicitCoordinateMode?: CoordinateMode
  /** Another name for `explicitCoordinateMode`. */
  coordinateDelegateMode?: CoordinateMode
  /** Whether `XX`, `YY` and `ZZ` are where an organ starts (the default) or where it ends. */
  coordinates?: 'bases' | 'tips'
  /** How the branches of one symbol spread round their bearer. Default: `rotation360`. */
  verticilMode?: 'rotation360' | 'rotation360Reversed' | 'none'
  /** `alongAxis` adds phyllotaxy up from one bearer to the next. Default: `perNode`. */
  phyllotaxyMode?: 'perNode' | 'alongAxis'
  /** For a branch with no insertion angle about y. Default: 0. */
  defaultBranchAngle?: number
  /** For a branch with no phyllotaxy. Default: 0. */
  defaultPhyllotaxy?: number
  /** Default: `branching_order`. */
  orderAttribute?: string
  /** Whether a node without that attribute has the order 1 + the number of branchings below it. Default: true. */
  autoComputeBranchingOrder?: boolean
  insertionYByOrder?: Readonly<Record<number, number>>
  phyllotaxyByOrder?: Readonly<Record<number, number>>
  /** Whether an order's angle wins over a node's own. Default: `override`. */
  orderOverrideMode?: 'override' | 'missing_only'
  /** Whether missing sizes are inferred from the axis, the complex and the components. Default: true. */
  allometryEnabled?: boolean
  /** Default: true. */
  allometryInterpolateWidthHeight?: boolean
  /** Default: 1. */
  allometryDefaultLength?: number
  /** Default: 1. */
  allometryDefaultWidth?: number
  /** Default: 1. */
  allometryDefaultHeight?: number
  /** `pipeModel` gives an unmeasured stem the section of all that it bears. Default: `allometry`. */
  missingWidths?: 'allometry' | 'pipeModel'
  /** `float32` rounds the stiffness stage as AMAPStudio does. Default: `stable`. */
  beamArithmetic?: 'stable' | 'float32'
}
