import { LARGEST_ID, NO_INDEX } from '../../components/nodes.ts'

/** The name in memory of the symbol that CLASSES writes as `$`. */
export const SCENE = 'Scene'

export interface Label {
  readonly symbol: string
  readonly scale: number
  readonly index: number
  /** The text, if symbol and index alone would not give it back. */
  readonly written?: string
  /** Whether letters follow the index, as in `A2a`. */
  readonly hasSuffix?: boolean
}

const INDEX = /^(?:-?\d+)?$/
const INDEX_AND_LETTERS = /^(\d+)\p{L}+$/u

/** Splits labels into a declared symbol and an index. */
export class Labels {
  private readonly scales: ReadonlyMap<string, number>
  private readonly lengths: number[]
  private readonly known = new Map<string, Label>()

  constructor(scales: ReadonlyMap<string, number>) {
    this.scales = scales
    this.lengths = [...new Set(Array.from(scales.keys(), (symbol) => symbol.length))].sort((a, b) => b - a)
  }

  /** Nothing if no declared symbol fits. An index too large to store is NaN. */
  parse(text: string): Label | undefined {
    let label = this.known.get(text)
    if (!label) {
      label = this.split(text, INDEX) ?? this.split(text, INDEX_AND_LETTERS)
      if (label) this.known.set(text, label)
    }
    return label
  }

  private split(text: string, rest: RegExp): Label | undefined {
    for (const length of this.lengths) {
      const symbol = text.slice(0, length)
      const scale = length <= text.length ? this.scales.get(symbol) : undefined
      const match = scale === undefined ? null : rest.exec(text.slice(length))
      if (scale === undefined || !match) continue
      const digits = match[1] ?? match[0]
      const index = digits === '' ? NO_INDEX : Math.abs(Number(digits)) <= LARGEST_ID ? Number(digits) | 0 : Number.NaN
      const written = text === plainLabel(symbol, index) ? undefined : text
      return { symbol, scale, index, written, hasSuffix: rest === INDEX_AND_LETTERS }
    }
    return undefined
  }
}

export function plainLabel(symbol: string, index: number): string {
  return index === NO_INDEX ? symbol : symbol + index
}
