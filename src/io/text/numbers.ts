const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/
const NON_FINITE = /^([+-]?)(?:(nan)|inf|infinity)$/i

/** Every power of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
/** Any whole number of this many digits is exact too, so one division gives the correctly rounded result. */
const EXACT_DIGITS = 15

const PLUS = 43
const MINUS = 45
const POINT = 46
const ZERO = 48

/** The decimal number that fills `text` from `start` to `end`, or NaN if anything else is there. */
export function parseDecimal(text: string, start = 0, end = text.length): number {
  const sign = text.charCodeAt(start)
  let digits = 0
  let whole = 0
  let point = -1
  for (let at = sign === MINUS || sign === PLUS ? start + 1 : start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO
    if (digit >= 0 && digit <= 9) {
      whole = whole * 10 + digit
      digits++
    } else if (digit === POINT - ZERO && point < 0) point = at
    else return parseSlowly(text.slice(start, end))
  }
  if (digits === 0) return Number.NaN
  if (digits > EXACT_DIGITS) return Number(text.slice(start, end))
  const value = point < 0 ? whole : whole / POWERS_OF_TEN[end - point - 1]
  return sign === MINUS ? -value : value
}

function parseSlowly(token: string): number {
  if (DECIMAL.test(token)) return Number(token)
  // Word processors and spreadsheets put in a typographic minus.
  return token.includes('\u2212') ? parseSlowly(token.replaceAll('\u2212', '-')) : Number.NaN
}

/** A decimal number, `NaN` or a signed `Inf`; `undefined` for anything else. */
export function parseReal(token: string): number | undefined {
  const value = parseDecimal(token)
  if (!Number.isNaN(value)) return value
  const match = NON_FINITE.exec(token)
  if (!match) return undefined
  if (match[2]) return Number.NaN
  return match[1] === '-' ? -Infinity : Infinity
}

/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value)
}

/** `true` or `false`, in any letter case. */
export function parseFlag(token: string): boolean | undefined {
  const word = token.toLowerCase()
  return word === 'true' || word === 'false' ? word === 'true' : undefined
}
