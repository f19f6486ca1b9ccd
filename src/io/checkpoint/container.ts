import { PhytomerError } from '../../error.ts'
import { crc32 } from './crc32.ts'
import { alignedTo8, ValueReader, ValueWriter } from './values.ts'

const MAGIC = 'PHYTOMER'
const VERSION = 1
/** Where each field of the header starts. The checksum covers the whole file but the magic and itself. */
const CHECKSUM_AT = 8
const VERSION_AT = 12
const FILE_BYTES_AT = 16
const JSON_BYTES_AT = 24
const HEADER_BYTES = 32
/** Node reads no longer file at once. */
const MOST_BYTES = 2 ** 31 - 1

/** Plain data as bytes, with a version and a checksum. Typed arrays go in as they are, little-endian. */
export function pack(data: unknown): Uint8Array {
  const writer = new ValueWriter()
  const json = new TextEncoder().encode(JSON.stringify(writer.write(data)))
  const blocksAt = alignedTo8(HEADER_BYTES + json.length)
  if (blocksAt + writer.blockBytes > MOST_BYTES) throw new RangeError('The data takes more than 2 GB.')
  const bytes = new Uint8Array(blocksAt + writer.blockBytes)
  const view = new DataView(bytes.buffer)
  bytes.set(new TextEncoder().encode(MAGIC))
  view.setUint32(VERSION_AT, VERSION, true)
  view.setBigUint64(FILE_BYTES_AT, BigInt(bytes.length), true)
  view.setBigUint64(JSON_BYTES_AT, BigInt(json.length), true)
  bytes.set(json, HEADER_BYTES)
  for (const block of writer.blocks) bytes.set(block.bytes, blocksAt + block.offset)
  view.setUint32(CHECKSUM_AT, crc32(bytes.subarray(VERSION_AT)), true)
  return bytes
}

export function damaged(name: string, how: string, cause?: unknown): PhytomerError {
  const message = `${name}: the file is damaged: ${how}. Use another copy, or start the run anew.`
  return new PhytomerError('damaged-checkpoint', message, { cause })
}

/** The data that `pack` was given. `name` is for messages. */
export function unpack(bytes: Uint8Array, name: string): unknown {
  const view = checkHeader(bytes, name)
  const jsonEnd = HEADER_BYTES + Number(view.getBigUint64(JSON_BYTES_AT, true))
  try {
    const tagged = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, jsonEnd)))
    return new ValueReader(bytes.subarray(alignedTo8(jsonEnd))).read(tagged)
  } catch (cause) {
    throw damaged(name, 'its contents cannot be read', cause)
  }
}

function checkHeader(bytes: Uint8Array, name: string): DataView {
  if (String.fromCharCode(...bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    const cause = bytes.length === 0 ? 'the file is empty' : 'not a Phytomer checkpoint'
    throw new PhytomerError('not-a-checkpoint', `${name}: ${cause}. Give a file that was saved as a checkpoint.`)
  }
  if (bytes.length < HEADER_BYTES) throw damaged(name, `it ends after ${bytes.length} bytes`)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const version = view.getUint32(VERSION_AT, true)
  if (version > VERSION) {
    throw new PhytomerError(
      'newer-checkpoint',
      `${name}: its format is version ${version}, newer than the version ${VERSION} that this Phytomer reads. Update Phytomer.`,
    )
  }
  const expected = Number(view.getBigUint64(FILE_BYTES_AT, true))
  if (bytes.length !== expected) throw damaged(name, `it has ${bytes.length} bytes, and should have ${expected}`)
  if (crc32(bytes.subarray(VERSION_AT)) !== view.getUint32(CHECKSUM_AT, true)) {
    throw damaged(name, 'its checksum is wrong')
  }
  return view
}
