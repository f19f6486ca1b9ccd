import { badMesh, quote } from '../meshes/import-mesh.ts'

export interface ScalarType {
  readonly bytes: number
  /** The value that stands for full intensity in a colour. */
  readonly full: number
  read(view: DataView, at: number, isLittleEndian: boolean): number
}

export interface Property {
  readonly name: string
  readonly type: ScalarType
  /** The type of the length, if the property is a list. */
  readonly lengthType?: ScalarType
}

export interface Element {
  readonly name: string
  readonly count: number
  readonly properties: Property[]
}

export interface PlyHeader {
  readonly format: string
  readonly elements: Element[]
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian']

const NAMED_TYPES: [names: string[], type: ScalarType][] = [
  [['char', 'int8'], { bytes: 1, full: 127, read: (view, at) => view.getInt8(at) }],
  [['uchar', 'uint8'], { bytes: 1, full: 255, read: (view, at) => view.getUint8(at) }],
  [['short', 'int16'], { bytes: 2, full: 255, read: (view, at, little) => view.getInt16(at, little) }],
  [['ushort', 'uint16'], { bytes: 2, full: 65535, read: (view, at, little) => view.getUint16(at, little) }],
  [['int', 'int32'], { bytes: 4, full: 255, read: (view, at, little) => view.getInt32(at, little) }],
  [['uint', 'uint32'], { bytes: 4, full: 255, read: (view, at, little) => view.getUint32(at, little) }],
  [['float', 'float32'], { bytes: 4, full: 1, read: (view, at, little) => view.getFloat32(at, little) }],
  [['double', 'float64'], { bytes: 8, full: 1, read: (view, at, little) => view.getFloat64(at, little) }],
]

/** Reads the lines that come before `end_header`. */
export function parseHeader(text: string, file: string): PlyHeader {
  const elements: Element[] = []
  let format = ''
  for (const [at, line] of text
    .toLowerCase()
    .split(/\r\n?|\n/)
    .entries()) {
    const place = `${file}:${at + 1}`
    const [keyword, ...words] = line.trim().split(/\s+/)
    if (keyword === 'format') format = words[0]
    if (keyword === 'element') elements.push(parseElement(words, place))
    if (keyword !== 'property') continue
    if (elements.length === 0) throw badMesh(place, 'a property comes before any element. Put it under its element.')
    elements[elements.length - 1].properties.push(parseProperty(words, place))
  }
  if (FORMATS.includes(format)) return { format, elements }
  throw badMesh(file, `the header gives the format ${quote(format)}. Use one of ${FORMATS.join(', ')}.`)
}

function parseElement([name, count = '']: string[], place: string): Element {
  if (/^\d{1,15}$/.test(count)) return { name, count: Number(count), properties: [] }
  throw badMesh(place, `element ${quote(name)} has the count ${quote(count)}. Give a whole number.`)
}

function parseProperty(words: string[], place: string): Property {
  const typeOf = (word: string): ScalarType => {
    const found = NAMED_TYPES.find(([names]) => names.includes(word))
    if (found) return found[1]
    throw badMesh(place, `${quote(word)} is not a type. Use one of ${NAMED_TYPES.map(([[name]]) => name).join(', ')}.`)
  }
  if (words[0] === 'list') return { lengthType: typeOf(words[1]), type: typeOf(words[2]), name: words[3] }
  return { type: typeOf(words[0]), name: words[1] }
}
