import { BRANCH, COMPONENT, LARGEST_ID, NO_INDEX, SUCCESSOR } from '../../components/nodes.ts'
import { type Draft, draftNode, TOP } from '../draft.ts'
import { checkNodeCount, MOST_NODES } from '../limits.ts'
import { listNames, quote, type Report } from '../report.ts'
import { type Label, Labels, SCENE } from './labels.ts'

/** What comes before a label: its link, whether it stands for a range, and whether the range shares the row's values. */
const OPERATORS = [
  { text: '<.<', link: SUCCESSOR, isRange: true, shares: true },
  { text: '+.+', link: BRANCH, isRange: true, shares: true },
  { text: '<<', link: SUCCESSOR, isRange: true, shares: false },
  { text: '++', link: BRANCH, isRange: true, shares: false },
  { text: '/', link: COMPONENT, isRange: false, shares: false },
  { text: '<', link: SUCCESSOR, isRange: false, shares: false },
  { text: '+', link: BRANCH, isRange: false, shares: false },
]

type Operator = (typeof OPERATORS)[number]

const OPERATOR_OF_TEXT = new Map(OPERATORS.map((operator) => [operator.text, operator]))
const STEP = /(<\.<|\+\.\+|<<|\+\+|[/<+])([^/<+]*)/y

interface Step {
  readonly operator: Operator
  readonly label: Label
}

/** Makes the nodes that the codes of an MTG's body stand for. */
export class CodeReader {
  /** The nodes that are the first step of a code that begins with `^`, in order. */
  readonly continuations: number[] = []
  private readonly draft: Draft
  private readonly report: Report
  private readonly symbols: string[]
  private readonly labels: Labels
  private readonly stepsOfCode = new Map<string, Step[]>()
  /** The last node of the latest code in each column; only the first `columns` of them are remembered. */
  private readonly last: number[] = []
  private columns = 0

  constructor(draft: Draft, scales: ReadonlyMap<string, number>, report: Report) {
    this.draft = draft
    this.report = report
    this.symbols = [...scales.keys()].filter((symbol) => symbol !== SCENE)
    this.labels = new Labels(new Map([[SCENE, 0], ...scales]))
  }

  /** Reads a code that is in `column`, from 0. Returns the nodes that take the row's values. */
  read(code: string, column: number, line: number): number[] {
    const steps = this.stepsOfCode.get(code) ?? this.parse(code, line)
    const continues = code[0] === '^'
    const firstMade = this.draft.parent.length
    const takers: number[] = []
    let node = this.findAnchor(code, continues, column, steps[0], line)
    for (const step of steps) {
      const before = node
      const firstOfStep = this.draft.parent.length
      node = this.makeStep(step, node, line)
      if (!step.operator.shares) continue
      if (before >= firstMade && takers.at(-1) !== before) takers.push(before)
      for (let taker = firstOfStep; taker <= node; taker++) takers.push(taker)
    }
    if (takers.at(-1) !== node) takers.push(node)
    if (continues) this.continuations.push(firstMade)
    this.last[column] = node
    this.columns = column + 1
    return takers
  }

  private parse(code: string, line: number): Step[] {
    const text = code.replace(/\s/g, '')
    const steps: Step[] = []
    STEP.lastIndex = text[0] === '^' ? 1 : 0
    do {
      const match = STEP.exec(text)
      if (!match) throw this.report.error('bad-code', line, `the code ${quote(code)} ${describeBadStart(text)}`)
      steps.push({ operator: OPERATOR_OF_TEXT.get(match[1]) as Operator, label: this.parseLabel(match[2], code, line) })
    } while (STEP.lastIndex < text.length)
    if (/\d\s+\d/.test(code)) {
      const advice = 'If a value follows the code, put a tab between them.'
      this.report.warn('odd-label', line, `the code ${quote(code)} is read as ${quote(text)}. ${advice}`)
    } else this.stepsOfCode.set(code, steps)
    return steps
  }

  private parseLabel(text: string, code: string, line: number): Label {
    if (text === '')
      throw this.report.error('bad-code', line, `a link in ${quote(code)} has no label after it. Add one.`)
    const label = this.labels.parse(text)
    if (!label) {
      const symbol = /^\D+/.exec(text)?.[0] ?? text
      const cause = this.symbols.includes(symbol)
        ? `the label ${quote(text)} is not a symbol followed by a whole number. Correct it.`
        : `symbol ${quote(symbol)} of ${quote(text)} is not declared. Add it to CLASSES, which has ${listNames(this.symbols)}.`
      throw this.report.error('undeclared-symbol', line, cause)
    }
    if (Number.isNaN(label.index)) {
      throw this.report.error(
        'too-large',
        line,
        `the index of ${quote(text)} is over the limit of ${LARGEST_ID}. Correct it.`,
      )
    }
    return label
  }

  private findAnchor(code: string, continues: boolean, column: number, first: Step, line: number): number {
    if (continues || column > 0) {
      const from = continues ? column : column - 1
      if (from < this.columns) return this.last[from]
      const cause = continues
        ? 'continues its column, but no node is there to continue'
        : 'has no node in the column to its left'
      throw this.report.error('no-anchor', line, `${quote(code)} in column ${column + 1} ${cause}. Check its tabs.`)
    }
    if (this.columns === 0) return TOP
    if (first.operator.link === COMPONENT && first.label.scale <= this.draft.scale[0]) return TOP
    this.report.warn(
      'missing-caret',
      line,
      `${quote(code)} is in the first column with no "^". It is read as if it had one.`,
    )
    return this.last[0]
  }

  private makeStep({ operator, label }: Step, parent: number, line: number): number {
    const { draft } = this
    const { symbol, scale, index, written } = label
    const from = operator.isRange ? this.startOfRange(operator, label, parent, line) : index
    const count = draft.parent.length + index - from + 1
    if (count > MOST_NODES) checkNodeCount(this.report.place(line), count)
    let node = parent
    for (let at = from; at <= index; at++) node = draftNode(draft, node, operator.link, symbol, scale, at)
    if (written) draft.notes.set(node, { label: written })
    if (label.hasSuffix)
      this.report.warn('odd-label', line, `the label ${quote(written)} ends in letters. Its index is ${index}.`)
    return node
  }

  private startOfRange({ text }: Operator, { symbol, index }: Label, parent: number, line: number): number {
    const before = parent === TOP ? NO_INDEX : this.draft.index[parent]
    if (before !== NO_INDEX && index > before) return before + 1
    const cause =
      before === NO_INDEX || index === NO_INDEX
        ? `the range ${text}${symbol} needs an index at both ends. Add the one that is missing.`
        : `the range ${text}${symbol}${index} follows index ${before}. Make it end at a larger one.`
    throw this.report.error('bad-range', line, cause)
  }
}

function describeBadStart(text: string): string {
  if (text.startsWith('('))
    return 'is an alias or a block comment, which cannot be read. Rewrite it with "^" and tabs, or "#".'
  if (/^(?:ENTITY.?CODE|TOPO)./i.test(text))
    return 'is a title row whose cells are parted by spaces. Put tabs between them, and in the rows below.'
  if (/^(?:ENTITY.?CODE|TOPO|CODE:.*)$/i.test(text))
    return 'starts a second table. Remove it, or give it a file of its own.'
  if (/^(?:[#=']|0$)/.test(text))
    return 'is what a spreadsheet makes of one that starts with "+". Format the column as text, and type it again.'
  return 'does not start with a link. Put "/", "<" or "+" before its label.'
}
