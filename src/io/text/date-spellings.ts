import { PhytomerError } from '../../error.ts'
import { calendarDay, clockTime, DAY, zoneOffset } from '../../weather/dates.ts'

/** Reads a date as milliseconds since 1970 on its own clock, NaN if it is spelt otherwise. `offset` is hours ahead of UTC. */
export type DateSpelling = (text: string) => { clock: number; offset?: number }

type Fields = Partial<Record<string, string>>

const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const TIME = String.raw`(?<hour>\d\d?)[:h](?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d+)?))?\s?(?<half>[ap]m)?`
const ZONE = String.raw`\s?(?<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?`
const TIME_ALONE = new RegExp(`^${TIME}$`, 'i')
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s)?`
const MONTH_NAME = String.raw`(?<month>[a-z]{3,9})\.?`
const DAY_NUMBER = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`

function monthNumber(text: string): number {
  return /^\d/.test(text) ? Number(text) : MONTHS.findIndex((name) => name.startsWith(text.toLowerCase())) + 1
}

function timeOfFields({ hour = '0', minute = '0', second = '0', half }: Fields): number {
  if (half && Number(hour) > 12) return Number.NaN
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour)
  return clockTime(hours, Number(minute), Number(second.replace(',', '.')))
}

/** Milliseconds since midnight, or NaN. */
export function readTimeOfDay(text: string): number {
  const fields = TIME_ALONE.exec(text)?.groups
  return fields ? timeOfFields(fields) : Number.NaN
}

function spelling(pattern: string): DateSpelling {
  const time = pattern.includes('<hour>') ? '' : String.raw`(?:(?:T|,?\s+)${TIME})?`
  const whole = new RegExp(`^${WEEKDAY}${pattern}${time}${ZONE}$`, 'i')
  return (text) => {
    const fields: Fields | undefined = whole.exec(text)?.groups
    if (!fields) return { clock: Number.NaN }
    const { year = '', month = '', day, zone } = fields
    // As in POSIX, two digits stand for a year from 1969 to 2068.
    const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900
    const clock = calendarDay(century + Number(year), monthNumber(month), Number(day)) + timeOfFields(fields)
    return { clock, offset: zone === undefined ? undefined : zoneOffset(zone) }
  }
}

export type DateOrder = 'day-first' | 'month-first'

const numeric = (...fields: string[]): DateSpelling => spelling(fields.join('[-/. ] ?'))
const [DAY_DIGITS, MONTH_DIGITS] = [String.raw`(?<day>\d\d?)`, String.raw`(?<month>\d\d?)`]
const [FULL_YEAR, SHORT_YEAR] = [String.raw`(?<year>\d{4})`, String.raw`(?<year>\d\d?)`]

/** Three numbers, of which the year has four digits or has been cut short. */
export const NUMERIC: Readonly<Record<DateOrder, { readonly full: DateSpelling; readonly short: DateSpelling }>> = {
  'day-first': {
    full: numeric(DAY_DIGITS, MONTH_DIGITS, FULL_YEAR),
    short: numeric(DAY_DIGITS, MONTH_DIGITS, SHORT_YEAR),
  },
  'month-first': {
    full: numeric(MONTH_DIGITS, DAY_DIGITS, FULL_YEAR),
    short: numeric(MONTH_DIGITS, DAY_DIGITS, SHORT_YEAR),
  },
}
export const SHORT_YEAR_FIRST = numeric(String.raw`(?<year>\d\d)`, MONTH_DIGITS, DAY_DIGITS)

/** The spellings that can be read in one way only. */
export const PLAIN_SPELLINGS: readonly DateSpelling[] = [
  String.raw`(?<year>\d{4})[-/. ] ?(?<month>\d\d?|[a-z]{3,9})[-/. ] ?(?<day>\d\d?)`,
  String.raw`(?<year>1[89]\d\d|2[01]\d\d)(?<month>\d\d)(?<day>\d\d)`,
  String.raw`(?<year>1[89]\d\d|2[01]\d\d)(?<month>\d\d)(?<day>\d\d)T?(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?`,
  String.raw`${DAY_NUMBER}\.?[-/ ]?${MONTH_NAME},?[-/ ]?(?<year>\d{4}|\d\d)`,
  String.raw`${MONTH_NAME}[-/ ]${DAY_NUMBER},?[-/ ](?<year>\d{4}|\d\d)`,
].map(spelling)

/** Every spelling, once it is known whether the day or the month comes first. */
export function spellingsIn(order: DateOrder): DateSpelling[] {
  return [NUMERIC[order].full, NUMERIC[order].short, ...PLAIN_SPELLINGS]
}

/** Days since the end of 1899, as a spreadsheet shows a date that has lost its format. */
const SERIAL: DateSpelling = (text) => {
  const days = /^\d{1,6}([.,]\d+)?$/.test(text) ? Number(text.replace(',', '.')) : Number.NaN
  return { clock: Date.UTC(1899, 11, 30) + Math.round((days * DAY) / 1000) * 1000 }
}

const FIELDS: Partial<Record<string, string>> = { y: 'year', m: 'month', u: 'month', d: 'day', h: 'hour', s: 'second' }

function digitsOf(field: string, token: string): string {
  if (field === 'year') return token.length === 2 ? String.raw`\d\d` : String.raw`\d{4}`
  return field === 'month' ? String.raw`\d\d?|[a-z]{3,9}` : String.raw`\d\d?`
}

/** A spelling from a pattern such as `dd/mm/yyyy HH:MM`, in which an `m` just after the hours is the minutes. */
export function spellingOf(format: string): DateSpelling {
  if (format === 'excel') return SERIAL
  const seen: string[] = []
  const pattern = format.replace(/([ymudhs])\1*|[^\w]/gi, (token, letter?: string) => {
    if (!letter) return /[-/.]/.test(token) ? '[-/.]' : `\\${token}`
    const named = FIELDS[letter.toLowerCase()] as string
    const field = named === 'month' && seen.at(-1) === 'hour' ? 'minute' : named
    seen.push(field)
    return `(?<${field}>${digitsOf(field, token)})`
  })
  if (new Set(seen).size === seen.length && ['year', 'month', 'day'].every((field) => seen.includes(field))) {
    return spelling(pattern)
  }
  const advice = 'Name the year, the month and the day once each, as in dd/mm/yyyy or mm/dd/yy HH:MM.'
  throw new PhytomerError('bad-option', `"${format}" is not a dateFormat. ${advice}`)
}
