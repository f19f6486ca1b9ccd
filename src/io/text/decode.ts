import { PhytomerError } from '../../error.ts'
import { checkSize } from '../limits.ts'

/** What the files that are most often mistaken for text begin with. */
const SIGNATURES: readonly (readonly [start: string, kind: string])[] = [
  ['PK\x03\x04', 'a ZIP archive or a workbook'],
  ['\x1f\x8b', 'a gzip archive'],
  ['\xd0\xcf\x11\xe0', 'an old Excel or Word file'],
  ['\x89PNG', 'a PNG picture'],
  ['\xff\xd8\xff', 'a JPEG picture'],
  ['%PDF-', 'a PDF document'],
  ['\xff\xfe\0\0', 'UTF-32'],
  ['\0\0\xfe\xff', 'UTF-32'],
]

const SNIFFED_BYTES = 512
const REPLACEMENT = '\ufffd'

/**
 * A file's text, with no byte-order mark and with every line ending in LF. Bytes are UTF-16 if they look it, else UTF-8
 * if they are valid as such, else in the `legacy` encoding or Windows-1252. Empty and binary files are refused.
 */
export function decodeText(source: Uint8Array | string, file: string, legacy?: string): string {
  checkSize(file, source.length)
  let text = typeof source === 'string' ? source : decodeBytes(source, file, legacy)
  if (text.startsWith('\ufeff')) text = text.replace(/^\ufeff+/, '')
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1)
  if (text.includes('\0')) throw notText(file, 'binary data')
  if (!/\S/.test(text)) throw new PhytomerError('empty-file', `${file}: the file is empty.`)
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

/** The line, from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}

function decodeBytes(bytes: Uint8Array, file: string, legacy?: string): string {
  const start = String.fromCharCode(...bytes.subarray(0, 8))
  const signature = SIGNATURES.find(([signature]) => start.startsWith(signature))
  if (signature) throw notText(file, signature[1])
  const wide = findUtf16(bytes)
  if (wide) return new TextDecoder(wide).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    const body = start.startsWith('\xef\xbb\xbf') ? bytes.subarray(3) : bytes
    return (legacy === undefined && decodeMixed(body)) || decodeLegacy(body, file, legacy)
  }
}

function decodeLegacy(bytes: Uint8Array, file: string, encoding = 'windows-1252'): string {
  try {
    // Unless it streams, Node takes Windows-1252 for Latin-1 and loses the euro sign and the curly quotes.
    const decoder = new TextDecoder(encoding)
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    throw new PhytomerError('not-text', `${file}: its encoding, ${encoding}, is not known. Save it as UTF-8 text.`)
  }
}

/**
 * UTF-8 into which an editor has put some Windows-1252 letters; nothing if those would be the majority. Accents in
 * Windows-1252 hardly ever form valid UTF-8 by chance.
 */
function decodeMixed(bytes: Uint8Array): string | undefined {
  const utf8 = new TextDecoder()
  const text = utf8.decode(bytes)
  let lead = 0
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) > 127) lead += text[at] === REPLACEMENT ? -1 : 1
  }
  if (lead < 0) return undefined
  const legacy = decodeLegacy(bytes, '')
  return legacy.replace(/[^\p{ASCII}]+/gu, (run, at: number) => {
    const decoded = utf8.decode(bytes.subarray(at, at + run.length))
    return decoded.includes(REPLACEMENT) ? run : decoded
  })
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function findUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const length = Math.min(bytes.length, SNIFFED_BYTES)
  const zeros = [0, 0]
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at % 2]++
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return 'utf-16le'
  return zeros[0] > length / 4 && zeros[1] < length / 16 ? 'utf-16be' : undefined
}

function notText(file: string, kind: string): PhytomerError {
  return new PhytomerError(
    'not-text',
    `${file}: this is ${kind}, where text was expected. Check its extension, or save it as UTF-8 text.`,
  )
}
