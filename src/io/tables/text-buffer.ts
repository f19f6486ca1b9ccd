const utf8 = new TextEncoder()
const MINUS = 45
const ZERO = 48

/** Builds UTF-8 text as bytes, so that a large file is never one string. */
export class TextBuffer {
  private bytes = new Uint8Array(1 << 12)
  length = 0

  byte(code: number): void {
    this.reserve(1)
    this.bytes[this.length++] = code
  }

  text(text: string): void {
    this.reserve(3 * text.length)
    const { bytes, length } = this
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at)
      if (code > 127) {
        this.length += utf8.encodeInto(text, bytes.subarray(length)).written
        return
      }
      bytes[length + at] = code
    }
    this.length += text.length
  }

  /** The shortest digits that read back as the same 64-bit number. */
  number(value: number): void {
    if ((value | 0) === value) this.integer(value)
    // JSON.stringify gives the same digits as String in half the time, as it skips V8's cache of numbers.
    else this.text(Number.isFinite(value) ? JSON.stringify(value) : String(value))
  }

  /** Digits that read back as the same 32-bit number, without the noise that widening it adds. */
  float(value: number): void {
    const short = Number(value.toPrecision(7))
    this.number(Math.fround(short) === Math.fround(value) ? short : Number(value.toPrecision(9)))
  }

  toBytes(): Uint8Array {
    return this.bytes.slice(0, this.length)
  }

  private integer(value: number): void {
    this.reserve(11)
    const { bytes } = this
    if (value < 0) bytes[this.length++] = MINUS
    let rest = Math.abs(value)
    let at = this.length
    for (let power = 10; power <= rest; power *= 10) at++
    this.length = at + 1
    do {
      const tens = (rest / 10) | 0
      bytes[at--] = ZERO + rest - 10 * tens
      rest = tens
    } while (rest > 0)
  }

  private reserve(extra: number): void {
    if (this.length + extra <= this.bytes.length) return
    const longer = new Uint8Array(Math.max(2 * this.bytes.length, this.length + extra))
    longer.set(this.bytes)
    this.bytes = longer
  }
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0))
  let at = 0
  for (const piece of pieces) {
    joined.set(piece, at)
    at += piece.length
  }
  return joined
}
