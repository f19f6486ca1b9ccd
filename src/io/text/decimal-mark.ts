import { quote, type Report } from '../report.ts'
import { parseDecimal, parseReal } from './numbers.ts'

export type DecimalMark = 'point' | 'comma'

const EITHER = /^[+-]?[1-9]\d{0,2},\d{3}$/
const WITH_COMMA = /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[. \u00a0\u202f]\d{3}){1,6}),\d+(?:[eE][+-]?\d+)?$/
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:[, \u00a0\u202f']\d{3}){1,6}(?:\.\d*)?$/
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(?:\.\d{3}){1,6}$/

export const DECIMAL_MARK_HINT = 'Say what a comma means with the decimalMark option (--decimal-mark comma or point).'

/** Reads the numbers of a file that a spreadsheet may have saved with decimal commas or with thousands grouped. */
export class NumberReader {
  private readonly report: Report
  private readonly stated: DecimalMark | undefined
  private readonly tokens: () => Iterable<string>
  private evident: DecimalMark | 'neither' | undefined

  /** `tokens` lists all the file's number cells. It is called only if one of them has a comma. */
  constructor(report: Report, stated: DecimalMark | undefined, tokens: () => Iterable<string>) {
    this.report = report
    this.stated = stated
    this.tokens = tokens
  }

  read(token: string, line: number): number | undefined {
    if (this.stated === 'comma' && GROUPED_BY_POINTS.test(token)) return Number(token.replaceAll('.', ''))
    return parseReal(token) ?? this.readLocal(token, line)
  }

  private readLocal(token: string, line: number): number | undefined {
    const isEither = EITHER.test(token)
    if (!WITH_COMMA.test(token) || (isEither && this.stated === 'point')) {
      return GROUPED.test(token) ? Number(token.replace(/[^\d.+-]/g, '')) : undefined
    }
    this.evident ??= this.stated ?? findMark(this.tokens())
    if (this.evident === 'comma') return Number(token.replace(/[. \u00a0\u202f]/g, '').replace(',', '.'))
    if (this.evident === 'point') return undefined
    const cause = isEither
      ? `${quote(token)} may be a fraction or thousands, and the other numbers in the file do not tell which.`
      : `${quote(token)} has a decimal comma, so numbers like 1.250 in this file may be fractions or thousands.`
    throw this.report.error('ambiguous-number', line, `${cause} ${DECIMAL_MARK_HINT}`)
  }
}

/** The mark that most numbers have. Among decimal commas, `1.250` is as doubtful as `1,250` alone. */
function findMark(tokens: Iterable<string>): DecimalMark | 'neither' {
  let [points, commas, doubtful] = [0, 0, 0]
  for (const token of tokens) {
    if (token.includes('.') && !Number.isNaN(parseDecimal(token))) points++
    if (GROUPED_BY_POINTS.test(token)) doubtful++
    if (WITH_COMMA.test(token) && !EITHER.test(token)) commas++
  }
  if (points > 0 && points >= commas) return 'point'
  return commas > 0 && doubtful === 0 ? 'comma' : 'neither'
}
