// The contents of a version 1 checkpoint, as docs/checkpoints.md describes them. Files outlive releases: fields may
// be added, but none may change its name or its meaning. Nodes go by their number: their place in `nodes`, from 0.
import type { Header, NodeNotes } from '../../components/header.ts'
import type { AttributeValue } from '../../components/status.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import type { ColumnTable } from '../../graph/column-table.ts'
import type { ReconstructionOptions } from '../../systems/reconstruction/options.ts'
import type { ParameterValues } from '../../systems/stand/parameters.ts'

/** Stands for no node, mesh, curve or style. */
export const NOTHING = -1

export interface Checkpoint {
  readonly kind: 'checkpoint'
  readonly origin: Origin
  readonly graph: SavedGraph
  readonly shapes: SavedShapes
  readonly run: SavedRun
  readonly outputs: ReadonlyMap<string, SavedTable>
}

/** What the run was started with. */
export interface Origin {
  readonly seed: number
  readonly parameters: Readonly<ParameterValues>
  /** Species, models and their settings, each as text under a phrase that names it. */
  readonly facts: ReadonlyMap<string, string>
  /** A checksum for each row, over these variables. */
  readonly weather: { readonly variables: readonly string[]; readonly rows: Uint32Array } | undefined
  /** The digest of a scenario module's files, if the command line ran one. */
  readonly source: string | undefined
}

export interface SavedGraph {
  /** Tree by tree, in pre-order. */
  readonly nodes: {
    readonly id: Int32Array
    readonly parent: Int32Array
    /** The character code of `/`, `<` or `+`. */
    readonly link: Uint8Array
    /** −2³¹ for none. */
    readonly index: Int32Array
    readonly scale: Uint16Array
  }
  readonly trees: readonly { readonly largestId: number; readonly header: Header | undefined }[]
  readonly symbols: readonly SavedSymbol[]
  readonly notes: ReadonlyMap<number, NodeNotes>
  /** The nodes that start a plant, with twelve numbers of placement each. */
  readonly plants: { readonly root: Int32Array; readonly isPlaced: Uint8Array; readonly placement: Float64Array }
  /** The plant that each display copy shows. Left out if there are none. */
  readonly copies?: ReadonlyMap<number, number>
}

export interface SavedSymbol {
  readonly name: string
  /** In the order in which they are visited and summed. */
  readonly nodes: Int32Array
  readonly attributes: ReadonlyMap<string, Cells & { readonly isReal: boolean; readonly isModelled: boolean }>
}

/** A value for each node of a symbol. */
export interface Cells {
  readonly numbers: Float64Array | Float32Array
  /** 0 absent, 1 a number, 2 a flag, 3 the next of `others`. Left out if all are numbers. */
  readonly kinds: Uint8Array | undefined
  readonly others: readonly AttributeValue[]
}

export interface SavedShapes {
  readonly styles: readonly SavedStyle[]
  /** For each plant. */
  readonly style: Int32Array
  readonly meshes: readonly ReferenceMesh[]
  readonly curves: readonly Float64Array[]
  /** For each node. */
  readonly mesh: Int32Array
  /** 0xRRGGBB, or −1 for that of the material. */
  readonly color: Int32Array
  /** 1 if it had a mesh when light was last computed. */
  readonly wasLit: Uint8Array
  /** The nodes whose pose is fixed, with twelve, two and one number each. Other poses follow from attributes. */
  readonly fixed: {
    readonly node: Int32Array
    readonly matrix: Float64Array
    readonly taper: Float64Array
    readonly curve: Int32Array
  }
}

/** How plants are reconstructed: as a species is, by options that hold no code, or by the n-th options that do. */
export type SavedStyle =
  | { readonly species: string }
  | { readonly options: ReconstructionOptions }
  | { readonly outline: string; readonly ordinal: number }

export interface SavedRun {
  readonly step: number
  readonly lastStep: number
  /** Plants sown so far, and of which species. */
  readonly sown: number
  readonly species: readonly string[]
  /** Each node's place in the node order, and that of the next to be born. */
  readonly rank: Int32Array
  readonly nextRank: number
  readonly streams: { readonly owner: Int32Array; readonly seed: Int32Array; readonly draws: Float64Array }
  /** These two go by the JSON of [symbol, species, stream-only process, variable]. */
  readonly streamOnly: ReadonlyMap<string, Cells>
  /** Oldest first. */
  readonly samples: ReadonlyMap<string, readonly { step: number; seconds: number; cells: Cells }[]>
}

/** The rows that were recorded after step `after`. */
export interface SavedTable extends ColumnTable {
  readonly after: number
}
