import { PhytomerError } from '../../error.ts'
import { quote } from '../report.ts'

const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }
const REFERENCE = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g
const LAST_CODE_POINT = 0x10ffff

/** Replaces XML's five entities and its character references. Any other "&" stays as it is. */
export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text
  return text.replace(REFERENCE, (whole, name?: string, decimal?: string, hexadecimal = '') => {
    if (name) return NAMED[name]
    const point = decimal ? Number(decimal) : Number.parseInt(hexadecimal, 16)
    return point > 0 && point <= LAST_CODE_POINT ? String.fromCodePoint(point) : whole
  })
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u

/** Text made safe for an element's content or an attribute's value. */
export function escapeXml(text: string, file: string): string {
  if (FORBIDDEN.test(text)) {
    throw new PhytomerError('cannot-hold', `${file}: XML cannot hold a character of ${quote(text)}. Remove it.`)
  }
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`)
}
