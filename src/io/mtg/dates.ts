const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const PARTS =
  /^(\d{1,4}|[a-z]{3,9})[-/. ] ?(\d{1,2}|[a-z]{3,9})\.?[-/., ] ?(\d{1,4})(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)?Z?)?$/i
const FIRST_YEAR_OF_1900S = 69

/** A date, as the UTC instant of its clock time. The year comes first if it has four digits there, else last. */
export function parseDate(text: string, isMonthFirst: boolean): Date | undefined {
  const match = PARTS.exec(text)
  if (!match) return undefined
  const [first, second, third] = match.slice(1, 4)
  const isName = (part: string): boolean => !/^\d/.test(part)
  let [year, month, day] = [third, second, first]
  if (/^\d{4}$/.test(first)) [year, day] = [first, third]
  else if (isName(first) || (isMonthFirst && !isName(second))) [month, day] = [first, second]
  const monthIndex = isName(month)
    ? MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()))
    : Number(month) - 1
  const century = year.length > 2 ? 0 : Number(year) < FIRST_YEAR_OF_1900S ? 2000 : 1900
  const [hours, minutes, seconds] = match.slice(4).map((part = '0') => Number(part))
  const date = new Date(Date.UTC(2000, 0, 1, hours, minutes, seconds))
  date.setUTCFullYear(century + Number(year), monthIndex, Number(day))
  const exists = date.getUTCMonth() === monthIndex && date.getUTCDate() === Number(day)
  return exists && hours < 24 && minutes < 60 && seconds < 60 ? date : undefined
}

/** dd/mm/yyyy. */
export function formatDay(date: Date): string {
  const pad = (value: number, width: number): string => String(value).padStart(width, '0')
  return `${pad(date.getUTCDate(), 2)}/${pad(date.getUTCMonth() + 1, 2)}/${pad(date.getUTCFullYear(), 4)}`
}
