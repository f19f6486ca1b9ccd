import type { AttributeValue } from './status.ts'

/** A symbol that a file declares. */
export interface ClassRow {
  symbol: string
  scale: number
  decomposition?: string
  indexation?: string
  definition?: string
}

/** A kind of link that a file declares between symbols. It is kept, and never enforced. */
export interface DescriptionRow {
  left: string
  right: string[]
  link: string
  max: string
}

/** An attribute that a file declares, with its type in that format's own words. */
export interface FeatureRow {
  name: string
  type: string
  file?: string
}

/** What a file said about its whole tree. It stays with the tree when the root changes. */
export interface Header {
  format: string
  /** The program that wrote the file, where it says so. */
  writer?: string
  classes: ClassRow[]
  description: DescriptionRow[]
  features: FeatureRow[]
}

/** What an MTG file can say about a node besides its attributes. Few nodes have any. */
export interface NodeNotes {
  /** The label as written, when it is not simply symbol and index. */
  label?: string
  /** Later measurements of the node, in file order. */
  observations?: Map<string, AttributeValue>[]
}
