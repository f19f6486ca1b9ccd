import { badMesh, quote } from '../meshes/import-mesh.ts'
import { decodeText, lineAt } from '../text/decode.ts'
import { parseReal } from '../text/numbers.ts'
import { type PlyHeader, parseHeader, type ScalarType } from './header.ts'

/** The numbers of a file's body, in order. */
export interface Values {
  next(type: ScalarType): number
  /** Refuses what is left over, which means that a count in the header is wrong. */
  finish(): void
  /** The file, with the line of the last number if it has lines. */
  place(): string
}

const LONGEST_HEADER = 1 << 16
const END_OF_HEADER = /^[ \t]*end_header[ \t]*(?:\r\n|\n|\r|$)/im
const CUT_SHORT = 'the data ends before the counts of the header are reached. Copy or export the file again.'
const LEFT_OVER = 'there is more data than the header counts. Correct its element lines, or export the file again.'

/** Parts a PLY into its header and its body. */
export function openPly(source: Uint8Array | string, file: string): { header: PlyHeader; values: Values } {
  if (typeof source !== 'string') {
    const head = Array.from(source.subarray(0, LONGEST_HEADER), (byte) => String.fromCharCode(byte)).join('')
    if (/^[ \t]*format[ \t]+binary/im.test(head)) {
      const { header, end } = splitHeader(head, file)
      // Where lines end in a bare CR, a first byte of data that looks like LF is not part of the header.
      const start = head.endsWith('\r\n', end) && !head.slice(0, end - 1).includes('\n') ? end - 1 : end
      return { header, values: binaryValues(source.subarray(start), header.format === 'binary_little_endian', file) }
    }
  }
  const text = decodeText(source, file)
  const { header, end } = splitHeader(text.slice(0, LONGEST_HEADER), file)
  if (header.format !== 'ascii') throw badMesh(file, 'a binary PLY has been turned into text. Give its original bytes.')
  return { header, values: textValues(text, end, file) }
}

function splitHeader(text: string, file: string): { header: PlyHeader; end: number } {
  if (!/^\s*ply\s/i.test(text)) throw badMesh(`${file}:1`, 'a PLY file starts with the line "ply". Check its format.')
  const match = END_OF_HEADER.exec(text)
  if (!match) throw badMesh(file, 'the header has no end_header line. Copy or export the file again.')
  return { header: parseHeader(text.slice(0, match.index), file), end: match.index + match[0].length }
}

function binaryValues(bytes: Uint8Array, isLittleEndian: boolean, file: string): Values {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  let at = 0
  return {
    next(type) {
      at += type.bytes
      if (at > bytes.length) throw badMesh(file, CUT_SHORT)
      return type.read(view, at - type.bytes, isLittleEndian)
    },
    finish() {
      // Writers pad the end with a newline or to a whole word.
      if (bytes.length - at >= 4) throw badMesh(file, LEFT_OVER)
    },
    place: () => file,
  }
}

function textValues(text: string, start: number, file: string): Values {
  const words = /\S+/g
  words.lastIndex = start
  let at = start
  const place = (): string => `${file}:${lineAt(text, at)}`
  function nextWord(): string | undefined {
    const match = words.exec(text)
    at = match?.index ?? at
    return match?.[0]
  }
  return {
    next() {
      const word = nextWord()
      if (word === undefined) throw badMesh(place(), CUT_SHORT)
      const value = parseReal(word.replace(',', '.'))
      if (value === undefined) throw badMesh(place(), `${quote(word)} is not a number. Correct the line.`)
      return value
    },
    finish() {
      if (nextWord() !== undefined) throw badMesh(place(), LEFT_OVER)
    },
    place,
  }
}
