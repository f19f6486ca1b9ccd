import { type DateOrder, spellingsIn } from '../text/date-spellings.ts'

/** A date, as the UTC instant of its clock time. */
export function parseDate(text: string, order: DateOrder): Date | undefined {
  for (const spelling of spellingsIn(order)) {
    const { clock } = spelling(text)
    if (!Number.isNaN(clock)) return new Date(clock)
  }
  return undefined
}

/** dd/mm/yyyy. */
export function formatDay(date: Date): string {
  const pad = (value: number, width: number): string => String(value).padStart(width, '0')
  return `${pad(date.getUTCDate(), 2)}/${pad(date.getUTCMonth() + 1, 2)}/${pad(date.getUTCFullYear(), 4)}`
}
