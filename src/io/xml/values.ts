import { LARGEST_ID } from '../../components/nodes.ts'
import { quote } from '../report.ts'
import { parseDecimal, parseReal } from '../text/numbers.ts'
import type { XmlAttributes, XmlDocument } from './read-xml.ts'

const SPACE = 32

/** Appends the numbers of a list separated by white space. `NaN` and `Inf` count as numbers. */
export function readNumbers(document: XmlDocument, name: string, text: string, into: number[] = []): number[] {
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) <= SPACE) continue
    const start = at
    while (at < text.length && text.charCodeAt(at) > SPACE) at++
    const value = parseDecimal(text, start, at)
    into.push(Number.isNaN(value) ? readOddNumber(document, name, text.slice(start, at)) : value)
  }
  return into
}

function readOddNumber(document: XmlDocument, name: string, token: string): number {
  const value = parseReal(token)
  if (value !== undefined) return value
  throw document.error('bad-number', `${quote(token)} in ${name} is not a number. Write it like -1.25 or 3e-4.`)
}

/** A list that must have one of some lengths. */
export function readTuple(document: XmlDocument, name: string, text: string, ...lengths: number[]): number[] {
  const numbers = readNumbers(document, name, text)
  if (lengths.includes(numbers.length)) return numbers
  throw document.error('bad-count', `${name} has ${numbers.length} numbers. It needs ${lengths[0]}.`)
}

/** A whole number that must be there, such as an id. */
export function readWhole(
  document: XmlDocument,
  name: string,
  text: string | undefined,
  least = -LARGEST_ID,
  most = LARGEST_ID,
): number {
  if (text === undefined) throw document.error('bad-element', `this element has no ${name}. Give it one.`)
  const value = parseDecimal(text.trim())
  if (Number.isInteger(value) && value >= least && value <= most) return value + 0
  throw document.error('bad-number', `${name} is ${quote(text.trim())}. Give a whole number from ${least} to ${most}.`)
}

/** Refuses a document of another kind or version. */
export function checkRoot(
  document: XmlDocument,
  name: string,
  attributes: XmlAttributes,
  kind: string,
  version: string,
): void {
  if (name !== kind) {
    throw document.error(
      'wrong-format',
      `the root element is ${quote(name)}, not "${kind}". Check the file's extension.`,
    )
  }
  const found = attributes.version?.trim()
  if (found !== undefined && parseDecimal(found) === Number(version)) return
  const stated = found === undefined ? 'no version' : `version ${quote(found)}`
  throw document.error(
    'wrong-version',
    `this ${kind.toUpperCase()} has ${stated}. Only version ${version} can be read.`,
  )
}
