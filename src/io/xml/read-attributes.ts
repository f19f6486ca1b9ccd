import type { AttributeValue } from '../../components/status.ts'
import { type Draft, type DraftColumn, draftColumn, draftValue } from '../draft.ts'
import type { AttributeType } from '../options.ts'
import { quote } from '../report.ts'
import { parseFlag, parseReal } from '../text/numbers.ts'
import type { Scope, XmlDocument } from './read-xml.ts'

/** The type of each `class` that OPF and GWA declare attributes with. */
export const TYPE_OF_CLASS: ReadonlyMap<string, AttributeType> = new Map([
  ['Integer', 'integer'],
  ['Boolean', 'boolean'],
  ...['Double', 'Metre', 'Centimetre', 'Millimetre', '10E-5 Metre', 'Metre_100'].map((name) => [name, 'real'] as const),
  ...['String', 'Object', 'Color', 'Image'].map((name) => [name, 'text'] as const),
])

type TokenParser = (token: string) => number | boolean | undefined

/** In the order in which an undeclared attribute tries them. */
const PARSERS: Record<Exclude<AttributeType, 'text'>, TokenParser> = {
  integer(token) {
    const value = parseReal(token)
    return Number.isInteger(value) ? value : undefined
  },
  real: parseReal,
  boolean: parseFlag,
}

interface Untyped {
  readonly nodes: number[]
  readonly texts: string[]
  readonly elements: number[]
}

/** Gathers the attribute declarations and values of an OPF or a GWA into a draft. */
export class AttributeReader {
  private readonly document: XmlDocument
  private readonly draft: Draft
  private readonly typed = new Map<string, { type: AttributeType; column: DraftColumn }>()
  private readonly untyped = new Map<string, Untyped>()

  constructor(document: XmlDocument, draft: Draft, forced: Readonly<Record<string, AttributeType>> = {}) {
    this.document = document
    this.draft = draft
    for (const [name, type] of Object.entries(forced)) this.declare(name, type)
  }

  /** The scope of the table of declarations. */
  tableScope(): Scope {
    return {
      leaf: (element, _text, attributes) => {
        const name = attributes.name?.trim()
        if (element !== 'attribute' || !name) return this.document.ignore(element)
        const className = attributes.class?.trim() ?? ''
        const type = TYPE_OF_CLASS.get(className)
        this.draft.header.features.push({ name, type: className })
        if (this.typed.has(name)) return
        if (type) this.declare(name, type)
        else
          this.document.warn(
            'unknown-type',
            `${quote(name)} has the unknown class ${quote(className)}. Its values decide its type.`,
          )
      },
    }
  }

  add(node: number, name: string, text: string): void {
    const declared = this.typed.get(name)
    if (declared) {
      this.store(declared.column, declared.type, name, node, text.trim(), this.document.element)
      return
    }
    const untyped = this.untyped.get(name) ?? { nodes: [], texts: [], elements: [] }
    this.untyped.set(name, untyped)
    untyped.nodes.push(node)
    untyped.texts.push(text.trim())
    untyped.elements.push(this.document.element)
  }

  /** Takes away two undeclared lists of equal length that only the root has. */
  takeRootLists(first: string, second: string): [string, string][] {
    const [left, right] = [first, second].map((name) => {
      const { nodes = [], texts = [] } = this.untyped.get(name) ?? {}
      return nodes.length === 1 && nodes[0] === 0 ? texts[0].split(/\s+/) : []
    })
    if (left.length === 0 || left.length !== right.length) return []
    this.untyped.delete(first)
    this.untyped.delete(second)
    return left.map((item, at) => [item, right[at]])
  }

  /** Types the undeclared attributes, now that all their values are known. */
  finish(): void {
    for (const [name, { nodes, texts, elements }] of this.untyped) {
      const { type, column } = this.typed.get(name) ?? this.declare(name, inferType(texts))
      for (const [at, node] of nodes.entries()) this.store(column, type, name, node, texts[at], elements[at])
    }
    this.warnOfRepeats()
  }

  private warnOfRepeats(): void {
    const { columns, index, symbol } = this.draft
    const lastColumn = new Int32Array(symbol.length).fill(-1)
    for (const [rank, [name, { nodes }]] of [...columns].entries()) {
      for (const node of nodes) {
        if (lastColumn[node] === rank) {
          const cause = `${symbol[node]} ${index[node]} has ${name} twice. The later value is kept.`
          this.document.report.warn('duplicate-name', undefined, cause)
        }
        lastColumn[node] = rank
      }
    }
  }

  private declare(name: string, type: AttributeType): { type: AttributeType; column: DraftColumn } {
    const declared = { type, column: draftColumn(this.draft, name) }
    declared.column.real = type === 'real'
    this.typed.set(name, declared)
    return declared
  }

  private store(
    column: DraftColumn,
    type: AttributeType,
    name: string,
    node: number,
    text: string,
    element: number,
  ): void {
    if (type !== 'text' && isAbsent(text)) return
    const value = type === 'text' ? text : parseTokens(text, PARSERS[type])
    if (value !== undefined) draftValue(column, node, value)
    else this.document.warn('bad-value', `${name} is ${quote(text)}, which is not ${type}. It is left out.`, element)
  }
}

function isAbsent(text: string): boolean {
  return text === '' || text === 'NA'
}

function parseTokens(text: string, parse: TokenParser): AttributeValue | undefined {
  const single = parse(text)
  if (single !== undefined) return single
  const values = text.split(/\s+/).map(parse)
  return values.includes(undefined) ? undefined : values
}

function inferType(texts: readonly string[]): AttributeType {
  const given = texts.filter((text) => !isAbsent(text))
  const fits = (parse: TokenParser): boolean => given.every((text) => parseTokens(text, parse) !== undefined)
  // Whoever writes 2.0 means a real.
  if (fits(PARSERS.integer)) return given.some((text) => /[.eE]/.test(text)) ? 'real' : 'integer'
  if (fits(PARSERS.real)) return 'real'
  return fits(PARSERS.boolean) ? 'boolean' : 'text'
}
