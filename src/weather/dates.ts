import { PhytomerError } from '../error.ts'

/** A `Date`, ISO 8601 text, or milliseconds since 1970. Text with no zone is never shifted to the machine's. */
export type Time = Date | string | number

/** Milliseconds. */
export const HOUR = 3_600_000
export const DAY = 24 * HOUR

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(Z|[+-]\d\d(?::?\d\d)?)?$/

/** Midnight of a day of the calendar, in milliseconds since 1970, or NaN if there is no such day. */
export function calendarDay(year: number, month: number, day: number): number {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : Number.NaN
}

/** Milliseconds since midnight, or NaN if no clock shows that time. 24:00 ends the day. */
export function clockTime(hours: number, minutes: number, seconds: number): number {
  const time = Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000)
  return minutes < 60 && seconds < 60 && time <= DAY ? time : Number.NaN
}

/** Hours ahead of UTC, from `Z`, `+02`, `+0530` or `-03:30`. */
export function zoneOffset(zone: string): number {
  const digits = zone.replace(/\D/g, '')
  const hours = Number(digits.slice(0, 2)) + Number(digits.slice(2)) / 60
  return zone.startsWith('-') ? 0 - hours : hours
}

/** What the clock shows, in milliseconds since 1970 (NaN if unreadable), and its hours ahead of UTC if they are stated. */
export function readClock(time: Time): { clock: number; offset?: number } {
  if (typeof time !== 'string') return { clock: new Date(time ?? Number.NaN).getTime() }
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0, zone] = ISO.exec(time) ?? []
  const clock = calendarDay(+year, +month, +day) + clockTime(+hours, +minutes, +seconds)
  return { clock, offset: zone === undefined ? undefined : zoneOffset(zone) }
}

/** Milliseconds since 1970. A stated zone is converted to the one that is `utcOffset` hours ahead of UTC. */
export function toTime(time: Time, utcOffset = 0): number {
  const { clock, offset = utcOffset } = readClock(time)
  if (Number.isNaN(clock)) {
    throw new PhytomerError('bad-date', `"${time}" is not a date. Write it as 2021-06-21 or 2021-06-21T12:00:00.`)
  }
  return clock + (utcOffset - offset) * HOUR
}

/** 1 for 1 January. */
export function dayOfYear(time: number): number {
  return Math.floor((time - calendarDay(new Date(time).getUTCFullYear(), 1, 1)) / DAY) + 1
}

/** ISO 8601 with no zone. */
export function formatDate(time: number): string {
  return new Date(time).toISOString().replace(/(\.000)?Z$/, '')
}
