import type { PhytomerError } from '../../error.ts'
import { quote, type Report } from '../report.ts'
import { lineAt } from '../text/decode.ts'

/** Where things are in a document that is known to be whole. All are offsets in its text. */
export interface Outline {
  /** The start of each element, in document order. */
  readonly starts: number[]
  /** Just past the root element. */
  end: number
  readonly longTexts: [start: number, end: number][]
}

const LONG_TEXT = 256
const NAME = /[A-Za-z_:\u00b5-\uffff][^\s<>/"'=]*/y
const REST_OF_TAG = /[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*){0,1000}>/y
const REST_OF_END_TAG = /\s*>/y
const SLASH = 47
const GREATER = 62
const EXCLAMATION = 33
const QUESTION = 63

/** Markup that is not an element: how it opens, and how it closes. */
const ASIDES = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
  ['<!DOCTYPE', '>'],
]

/**
 * Checks that a document has one root and that every element is closed by its own tag. fast-xml-parser checks neither,
 * and would take a truncated file for a smaller plant.
 */
export function outlineXml(text: string, report: Report): Outline {
  const outline: Outline = { starts: [], end: 0, longTexts: [] }
  const fail = (at: number, cause: string): PhytomerError => report.error('bad-xml', lineAt(text, at), cause)
  // The start and the end of the name of each open element.
  const open: number[] = []
  const openName = (): string => quote(text.slice(open.at(-2), open.at(-1)))
  for (let from = 0; ; ) {
    const at = text.indexOf('<', from)
    if (open.length === 0) checkOutside(text.slice(from, at < 0 ? undefined : at), from, fail)
    if (at < 0) break
    if (at - from > LONG_TEXT && open.length > 0) outline.longTexts.push([from, at])
    const second = text.charCodeAt(at + 1)
    if (second === EXCLAMATION || second === QUESTION) from = skipAside(text, at, fail)
    else if (second === SLASH) {
      if (open.length === 0) throw fail(at, 'this tag closes nothing. Remove it.')
      from = skipEndTag(text, at, open[open.length - 2], open[open.length - 1])
      if (from < 0) throw fail(at, cutShort(text, at) ?? `element ${openName()} is closed by another tag. Correct one.`)
      open.length -= 2
      outline.end = from
    } else {
      if (open.length === 0 && outline.end > 0) throw fail(at, 'a second root element starts here. Keep only one.')
      const nameEnd = endOfMatch(NAME, text, at + 1)
      from = text.charCodeAt(nameEnd) === GREATER ? nameEnd + 1 : endOfMatch(REST_OF_TAG, text, nameEnd)
      if (from < 0) throw fail(at, cutShort(text, at) ?? 'this is not a valid tag. In text, write "<" as "&lt;".')
      outline.starts.push(at)
      if (text.charCodeAt(from - 2) === SLASH) outline.end = from
      else open.push(at + 1, nameEnd)
    }
  }
  if (open.length > 0) throw fail(text.trimEnd().length, `the file ends inside element ${openName()}. ${TRUNCATED}`)
  if (outline.end === 0) throw fail(0, 'there is no XML element in this file.')
  return outline
}

type Fail = (at: number, cause: string) => PhytomerError

const TRUNCATED = 'It is truncated: copy or export it again.'

function cutShort(text: string, at: number): string | undefined {
  return text.includes('>', at) ? undefined : `the file ends inside a tag. ${TRUNCATED}`
}

function checkOutside(stray: string, from: number, fail: Fail): void {
  const at = stray.search(/\S/)
  if (at < 0) return
  const [words] = stray.slice(at, at + 80).split('\n')
  throw fail(from + at, `found ${quote(words)} where XML was expected. Check that this is the right kind of file.`)
}

/** −1 if there is no match at `at`, or if `at` is itself −1. */
function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at
  return at >= 0 && pattern.test(text) ? pattern.lastIndex : -1
}

function skipEndTag(text: string, tag: number, nameStart: number, nameEnd: number): number {
  let at = tag + 2
  for (let letter = nameStart; letter < nameEnd; letter++) {
    if (text.charCodeAt(letter) !== text.charCodeAt(at++)) return -1
  }
  return text.charCodeAt(at) === GREATER ? at + 1 : endOfMatch(REST_OF_END_TAG, text, at)
}

function skipAside(text: string, at: number, fail: Fail): number {
  const aside = ASIDES.find(([opening]) => text.startsWith(opening, at))
  if (!aside) throw fail(at, 'this declaration has no place here. Remove it.')
  const [opening, closing] = aside
  const end = text.indexOf(closing, at + opening.length)
  if (end < 0) throw fail(at, `the file ends inside ${opening}. ${TRUNCATED}`)
  if (opening === '<!DOCTYPE' && text.slice(at, end).includes('[')) {
    throw fail(at, 'a DOCTYPE may not declare entities, which can expand without bound. Remove it.')
  }
  return end + closing.length
}
