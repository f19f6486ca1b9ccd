/** What the cells of a feature hold. */
export type FeatureKind = 'integer' | 'real' | 'boolean' | 'date' | 'text'

const TEXT_TYPES = [
  'STRING',
  'ALPHA',
  'DD/MM',
  'MM/YY',
  'DD/MM-TIME',
  'DD/MM/YY-TIME',
  'GEOMETRY',
  'APPEARANCE',
  'OBJECT',
]

const KINDS: ReadonlyMap<string, FeatureKind> = new Map([
  ['INT', 'integer'],
  ['REAL', 'real'],
  ['BOOLEAN', 'boolean'],
  ['DD/MM/YY', 'date'],
  ['DD/MM/YYYY', 'date'],
  ...TEXT_TYPES.map((type) => [type, 'text'] as const),
])

/** Nothing for an unknown type. Some programs declare lengths and widths as ALPHA. */
export function kindOfFeature(name: string, type: string): FeatureKind | undefined {
  const word = type.toUpperCase()
  return word === 'ALPHA' && (name === 'Length' || name === 'Width') ? 'real' : KINDS.get(word)
}

/** Whether a cell stands for no value. */
export function meansAbsent(cell: unknown): boolean {
  return cell === 'NA' || cell === 'missing'
}
