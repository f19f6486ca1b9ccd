import { PhytomerError } from '../../error.ts'

/** JSON in which every array starts with a tag that says what it stands for. */
export type Tagged = null | boolean | number | string | Tagged[] | { [key: string]: Tagged }

const ARRAY_TYPES = {
  f64: Float64Array,
  f32: Float32Array,
  i64: BigInt64Array,
  i32: Int32Array,
  i16: Int16Array,
  i8: Int8Array,
  u64: BigUint64Array,
  u32: Uint32Array,
  u16: Uint16Array,
  u8: Uint8Array,
  u8c: Uint8ClampedArray,
}
const ARRAY_TAGS = new Map(Object.entries(ARRAY_TYPES).map(([tag, Type]) => [Type.name, tag]))

export function alignedTo8(offset: number): number {
  return 8 * Math.ceil(offset / 8)
}

/** Turns data into tagged JSON, and sets its typed arrays aside. An object met twice stays one object. */
export class ValueWriter {
  readonly blocks: { offset: number; bytes: Uint8Array }[] = []
  blockBytes = 0
  private readonly numbers = new Map<object, number>()

  write(value: unknown): Tagged {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (value === undefined) return ['undefined']
    if (typeof value === 'bigint') return ['bigint', String(value)]
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return ['number', '-0']
      return Number.isFinite(value) ? value : ['number', String(value)]
    }
    if (typeof value !== 'object') throw notData(`a ${typeof value}`)
    const number = this.numbers.get(value)
    if (number !== undefined) return ['same', number]
    this.numbers.set(value, this.numbers.size)
    return this.writeObject(value)
  }

  private writeObject(value: object): Tagged {
    if (Array.isArray(value)) return this.writeAll('list', value)
    if (value instanceof Date) return ['date', this.write(value.getTime())]
    if (value instanceof Set) return this.writeAll('set', value)
    if (value instanceof Map) return this.writeAll('map', [...value].flat())
    if (ArrayBuffer.isView(value)) return this.writeBlock(value as Uint8Array)
    const prototype = Object.getPrototypeOf(value)
    if (prototype && Object.getPrototypeOf(prototype)) throw notData(`an object of class ${value.constructor.name}`)
    const fields = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, this.write(field)]))
    return prototype ? fields : ['dictionary', fields]
  }

  private writeAll(tag: string, items: Iterable<unknown>): Tagged {
    const written: Tagged[] = [tag]
    for (const item of items) written.push(this.write(item))
    return written
  }

  private writeBlock(array: Uint8Array): Tagged {
    const tag = ARRAY_TAGS.get(array[Symbol.toStringTag])
    if (!tag) throw notData(`a ${array[Symbol.toStringTag]}`)
    const offset = this.blockBytes
    this.blocks.push({ offset, bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength) })
    this.blockBytes = alignedTo8(offset + array.byteLength)
    return [tag, offset, array.length]
  }
}

function notData(what: string): PhytomerError {
  return new PhytomerError('not-data', `${what} cannot be saved. Use numbers, text, dates, lists and plain records.`)
}

/** The reverse of `ValueWriter`. Typed arrays are copies. */
export class ValueReader {
  private readonly objects: unknown[] = []
  private readonly blocks: Uint8Array

  constructor(blocks: Uint8Array) {
    this.blocks = blocks
  }

  read(tagged: Tagged): unknown {
    if (tagged === null || typeof tagged !== 'object') return tagged
    if (!Array.isArray(tagged)) return this.readFields({}, tagged)
    const [tag, first] = tagged
    switch (tag) {
      case 'undefined':
        return undefined
      case 'number':
        return Number(first)
      case 'bigint':
        return BigInt(first as string)
      case 'same':
        return this.objects[first as number]
      case 'date':
        return this.enter(new Date(this.read(first) as number))
      case 'dictionary':
        return this.readFields(Object.create(null), first as object)
      case 'list':
        return this.readAll<unknown[]>([], tagged, 1, (list, at) => list.push(this.read(tagged[at])))
      case 'set':
        return this.readAll(new Set(), tagged, 1, (set, at) => set.add(this.read(tagged[at])))
      case 'map':
        return this.readAll(new Map(), tagged, 2, (map, at) =>
          map.set(this.read(tagged[at]), this.read(tagged[at + 1])),
        )
      default:
        return this.enter(this.readBlock(tagged as [keyof typeof ARRAY_TYPES, number, number]))
    }
  }

  private enter<Value>(object: Value): Value {
    this.objects.push(object)
    return object
  }

  private readAll<Whole>(
    whole: Whole,
    items: Tagged[],
    stride: number,
    add: (whole: Whole, at: number) => void,
  ): Whole {
    this.enter(whole)
    for (let at = 1; at < items.length; at += stride) add(whole, at)
    return whole
  }

  private readFields(record: object, fields: object): object {
    this.enter(record)
    for (const [key, field] of Object.entries(fields)) {
      // Not by assignment, since a key may be `__proto__`.
      const value = this.read(field)
      Object.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true })
    }
    return record
  }

  private readBlock([tag, offset, length]: [keyof typeof ARRAY_TYPES, number, number]): ArrayBufferView {
    const Type = ARRAY_TYPES[tag]
    const end = offset + length * Type.BYTES_PER_ELEMENT
    if (!(offset >= 0 && end <= this.blocks.length)) throw new RangeError('An array lies outside the file.')
    const array = new Type(length)
    new Uint8Array(array.buffer).set(this.blocks.subarray(offset, end))
    return array
  }
}
