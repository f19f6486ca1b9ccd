import { Unzip, UnzipInflate, unzipSync } from 'fflate'
import { PhytomerError } from '../../error.ts'
import { checkSize } from '../limits.ts'
import { quote, type Report } from '../report.ts'

/** Sheets pack some 10 to 30 times smaller; deflate at its best, on one repeated byte, about 1,000 times. */
const GREATEST_RATIO = 200
const HARMLESS_BYTES = 2 ** 24
/** Packed bytes given to the inflater at once, which bounds what it can make before it is stopped. */
const SLICE = 2 ** 14

/** Opens a ZIP. The result unpacks one entry, named in any letter case, or gives nothing if there is none. */
export function openArchive(bytes: Uint8Array, report: Report): (name: string) => Uint8Array | undefined {
  const sizes = new Map<string, number>()
  let entries = 0
  guard(report, () =>
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        // An entry takes dozens of bytes, so a count beyond this one is a lie.
        if (++entries > bytes.length) throw new RangeError('too many entries')
        sizes.set(keyOf(name), originalSize)
        return false
      },
    }),
  )
  let unpacked = 0
  return (name) => {
    const size = sizes.get(keyOf(name))
    if (size === undefined) return undefined
    unpacked += size
    checkSize(`${report.file} (unpacked)`, unpacked)
    if (size > HARMLESS_BYTES && size > GREATEST_RATIO * bytes.length) {
      const cause = `${quote(name)} would unpack to over ${GREATEST_RATIO} times the file's size, which no real sheet does.`
      throw report.error('too-large', undefined, `${cause} Save the sheet as tab-separated text.`)
    }
    return guard(report, () => unpack(bytes, keyOf(name), size))
  }
}

function keyOf(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase()
}

/** An entry that is longer than it claims overflows its buffer, and that stops the work. */
function unpack(bytes: Uint8Array, key: string, size: number): Uint8Array {
  const data = new Uint8Array(size)
  let length = 0
  let isDone = false
  const unzip = new Unzip((entry) => {
    if (keyOf(entry.name) !== key || isDone) return
    entry.ondata = (error, chunk, isLast) => {
      if (error) throw error
      data.set(chunk, length)
      length += chunk.length
      isDone = isLast
    }
    entry.start()
  })
  unzip.register(UnzipInflate)
  for (let at = 0; at < bytes.length && !isDone; at += SLICE) {
    unzip.push(bytes.subarray(at, at + SLICE), at + SLICE >= bytes.length)
  }
  if (length < size) throw new RangeError('an entry is shorter than it claims')
  return data
}

function guard<Result>(report: Report, work: () => Result): Result {
  try {
    return work()
  } catch (cause) {
    const advice = 'It may be truncated, protected by a password, or an old .xls: save it again as .xlsx.'
    throw new PhytomerError('bad-workbook', `${report.file}: this is not a whole workbook. ${advice}`, { cause })
  }
}
