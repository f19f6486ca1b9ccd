/** Whole numbers in full, and others to a few significant digits. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value)
  const size = Math.abs(value)
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 2)
  return size >= 10 ** digits ? formatCount(Math.round(value)) : String(Number(value.toPrecision(digits)))
}

export function formatCount(count: number): string {
  return count.toLocaleString('en')
}

export function formatMilliseconds(time: number): string {
  return `${time.toFixed(time < 10 ? 1 : 0)} ms`
}

const SECONDS_A_DAY = 86_400

/** A step's date, with the hour if steps are shorter than half a day. */
export function formatTime({ date, duration }: { date: number; duration: number }): string {
  const timeStyle = duration < SECONDS_A_DAY / 2 ? 'short' : undefined
  return new Date(date).toLocaleString('en-GB', { timeZone: 'UTC', dateStyle: 'medium', timeStyle })
}

/** `oilPalm` and `oil-palm` as "Oil palm". */
export function formatName(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`).replace(/[-_]/g, ' ')
  return words.charAt(0).toUpperCase() + words.slice(1)
}
