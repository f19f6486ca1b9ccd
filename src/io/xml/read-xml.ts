import { type X2jOptions, XMLParser } from 'fast-xml-parser'
import { PhytomerError } from '../../error.ts'
import { quote, type Report } from '../report.ts'
import { decodeText } from '../text/decode.ts'
import { decodeEntities } from './entities.ts'
import { type Outline, outlineXml } from './outline.ts'

export type XmlAttributes = Readonly<Record<string, string | undefined>>

/** What to do with the content of one element. */
export interface Scope {
  /** The scope of a child element. With none, the child is a leaf. */
  open?(name: string, attributes: XmlAttributes): Scope | undefined
  /** A child that has no scope and holds only text, which is given untrimmed. */
  leaf?(name: string, text: string, attributes: XmlAttributes): void
  /** Text that is directly in this element and is not blank. */
  text?(text: string): void
  close?(): void
}

/** A scope that passes over an element and all that is in it. */
export const SKIP: Scope = { open: () => SKIP, text: () => {} }

const NO_ATTRIBUTES: XmlAttributes = {}

/** fast-xml-parser refuses or renames these as element names, so they go through it behind a mark that no name has. */
const RESERVED = new Set([...Object.getOwnPropertyNames(Object.prototype), 'prototype'])
const MARK = '!'

/** An XML document, read as a stream of elements: no tree is built, so memory follows what the scopes keep. */
export class XmlDocument {
  readonly report: Report
  /** The rank, in document order, of the element that a scope is being told of. */
  element = 0
  private readonly source: string
  private readonly outline: Outline
  private lineStarts: number[] | undefined
  private readonly scopes: Scope[] = []
  private readonly scopeElements: number[] = []
  private opened = 0
  private leafName: string | undefined
  private leafText = ''
  private leafHasElements = false
  private leafAttributes = NO_ATTRIBUTES

  constructor(data: Uint8Array | string, report: Report) {
    this.report = report
    this.source = decodeText(data, report.file, declaredEncoding(data))
    this.outline = outlineXml(this.source, report)
  }

  /** Gives the root element to `top.open`, and so on down. */
  read(top: Scope, { removeNSPrefix = false } = {}): void {
    this.scopes.push(top)
    this.scopeElements.push(0)
    try {
      new XMLParser({ ...this.parserOptions(), removeNSPrefix }).parse(withLongTextsAsData(this.source, this.outline))
    } catch (error) {
      if (error instanceof PhytomerError || error?.constructor !== Error) throw error
      throw this.error('bad-xml', `the XML after this element is malformed: ${quote((error as Error).message)}.`)
    }
    this.closeTo(1)
  }

  error(code: string, message: string, element = this.element): PhytomerError {
    return this.report.error(code, this.lineOf(element), message)
  }

  warn(code: string, message: string, element = this.element): void {
    this.report.warn(code, () => this.lineOf(element), message)
  }

  private parserOptions(): X2jOptions {
    const ignore = (): void => {}
    return {
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '',
      ignorePiTags: true,
      parseTagValue: false,
      trimValues: false,
      jPath: false,
      maxNestedTags: Infinity,
      processEntities: this.source.includes('&'),
      entityDecoder: {
        decode: decodeEntities,
        reset: ignore,
        setXmlVersion: ignore,
        addInputEntities: ignore,
        setExternalEntities: ignore,
      },
      transformTagName: this.hasReservedNames() && ((name) => (RESERVED.has(name) ? MARK + name : name)),
      updateTag: (name, path, attributes) => {
        this.openElement(name[0] === MARK ? name.slice(1) : name, depthOf(path), attributes as XmlAttributes)
        return false
      },
      tagValueProcessor: (_name, text, path) => {
        this.addText(text, depthOf(path))
        return ''
      },
    }
  }

  private hasReservedNames(): boolean {
    return new RegExp(`<(?:${[...RESERVED].join('|')})`).test(this.source)
  }

  private openElement(name: string, depth: number, attributes = NO_ATTRIBUTES): void {
    const element = this.opened++
    if (depth > this.scopes.length) {
      this.leafHasElements = true
      return
    }
    this.closeTo(depth)
    this.element = element
    const scope = this.scopes[depth - 1].open?.(name, attributes)
    if (scope) {
      this.scopes.push(scope)
      this.scopeElements.push(element)
      return
    }
    this.leafName = name
    this.leafText = ''
    this.leafHasElements = false
    this.leafAttributes = attributes
  }

  private addText(text: string, depth: number): void {
    if (depth >= this.scopes.length) {
      this.leafText += text
      return
    }
    if (text.trim() === '') return
    this.closeTo(depth + 1)
    this.element = this.scopeElements[depth]
    const scope = this.scopes[depth]
    if (scope.text) scope.text(text)
    else this.warn('ignored-text', `the text ${quote(text.trim())} in this element is ignored.`)
  }

  /** The parser reports no end tags: an element has ended once something at its own depth or above follows. */
  private closeTo(depth: number): void {
    if (this.leafName !== undefined) {
      const name = this.leafName
      const scope = this.scopes[this.scopes.length - 1]
      this.leafName = undefined
      if (!scope.leaf) this.ignore(name)
      else if (this.leafHasElements)
        this.warn('ignored-element', `${quote(name)} holds elements, not text. It is left out.`)
      else scope.leaf(name, this.leafText, this.leafAttributes)
    }
    while (this.scopes.length > depth) {
      this.element = this.scopeElements.pop() as number
      this.scopes.pop()?.close?.()
    }
  }

  /** Warns of an element that the format does not have. */
  ignore(name: string): void {
    this.warn('ignored-element', `element ${quote(name)} is not expected here, and is ignored.`)
  }

  private lineOf(element: number): number {
    this.lineStarts ??= Array.from(this.source.matchAll(/\n/g), (match) => match.index + 1)
    const offset = this.outline.starts[element]
    let low = 0
    for (let high = this.lineStarts.length; low < high; ) {
      const middle = (low + high) >> 1
      if (this.lineStarts[middle] <= offset) low = middle + 1
      else high = middle
    }
    return low + 1
  }
}

function depthOf(path: unknown): number {
  return (path as { getDepth(): number }).getDepth()
}

/** The parser gathers plain text a character at a time, at 32 bytes each, but takes CDATA in one piece. */
function withLongTextsAsData(source: string, { starts, end, longTexts }: Outline): string {
  const pieces: string[] = []
  let from = starts[0]
  for (const [start, stop] of longTexts) {
    const data = decodeEntities(source.slice(start, stop)).replaceAll(']]>', ']]]]><![CDATA[>')
    if (data.includes('\r')) continue
    pieces.push(source.slice(from, start), '<![CDATA[', data, ']]>')
    from = stop
  }
  pieces.push(source.slice(from, end))
  return pieces.join('')
}

/** The legacy encoding that a document declares, if any. */
function declaredEncoding(data: Uint8Array | string): string | undefined {
  if (typeof data === 'string') return undefined
  const start = String.fromCharCode(...data.subarray(0, 100))
  return /^<\?xml[^>]*encoding=["'](?!utf|ucs|unicode)([\w-]+)["']/i.exec(start)?.[1].replace(/^cp(?=125)/i, 'windows-')
}
