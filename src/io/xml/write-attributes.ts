import type { NodeEntity } from '../../components/nodes.ts'
import type { AttributeValue } from '../../components/status.ts'
import { SOURCE_ID } from '../draft.ts'
import type { AttributeType } from '../options.ts'
import { quote } from '../report.ts'
import {
  commonKind,
  forEachValue,
  headerOf,
  itemsOf,
  kindOf,
  type Subject,
  type ValueKind,
  warnOfLoss,
} from '../subject.ts'
import { textOfCell } from '../tables/cells.ts'
import type { TextBuffer } from '../tables/text-buffer.ts'
import { formatNumber } from '../text/numbers.ts'
import { escapeXml } from './entities.ts'
import { TYPE_OF_CLASS } from './read-attributes.ts'

const NAME_START =
  'A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff'
const XML_NAME = new RegExp(`^[${NAME_START}](?:[${NAME_START}\\d.:\\u00b7-]|[\\u0300-\\u036f])*$`)
const CLASS_OF_TYPE: Record<AttributeType, string> = {
  integer: 'Integer',
  real: 'Double',
  boolean: 'Boolean',
  text: 'String',
}

/** How one of the two XML formats holds attributes. */
export interface AttributeRules {
  readonly format: string
  /** Elements that the format gives a meaning of its own. */
  readonly reserved: readonly string[]
  readonly holdsLists: boolean
}

/** Writes the attribute declarations and values of an OPF or a GWA. */
export class AttributeWriter {
  private readonly subject: Subject
  private readonly rules: AttributeRules
  private readonly classes = new Map<string, string>()

  constructor(subject: Subject, nodes: readonly NodeEntity[], rules: AttributeRules) {
    this.subject = subject
    this.rules = rules
    const kinds = this.survey(nodes)
    const declared = new Map(headerOf(subject)?.features.map(({ name, type }) => [name, type]))
    for (const name of new Set([...declared.keys(), ...kinds.keys()])) {
      const held = kinds.get(name)
      if (held) this.declare(name, held, declared.get(name) ?? '')
    }
  }

  writeDeclarations(out: TextBuffer): void {
    for (const [name, type] of this.classes) out.text(`\t\t<attribute name="${name}" class="${type}"/>\n`)
  }

  writeValues(out: TextBuffer, node: NodeEntity, indent: string): void {
    forEachValue(this.subject, node, (value, { name }) => {
      if (name === SOURCE_ID || (typeof value === 'object' && !this.holds(kindOf(value)))) return
      out.text(`${indent}<${name}>${this.format(value)}</${name}>\n`)
    })
  }

  private holds(kind: ValueKind): boolean {
    return kind !== 'record' && (kind !== 'list' || this.rules.holdsLists)
  }

  private format(value: AttributeValue): string {
    if (typeof value === 'number') return formatNumber(value)
    if (typeof value !== 'object' || value instanceof Date)
      return escapeXml(textOfCell(value), this.subject.report.file)
    return itemsOf(value)
      .map((item) => this.format(item))
      .join(' ')
  }

  /** The kinds of scalar that each attribute holds, alone or in lists. */
  private survey(nodes: readonly NodeEntity[]): Map<string, Set<ValueKind>> {
    const kinds = new Map<string, Set<ValueKind>>()
    const lost = new Set<string>()
    const padded = new Set<string>()
    for (const node of nodes) {
      forEachValue(this.subject, node, (value, { name, real }) => {
        if (name === SOURCE_ID) return
        const kind = kindOf(value, real)
        if (!this.holds(kind)) return void lost.add(name)
        const held = kinds.get(name) ?? new Set()
        kinds.set(name, held)
        if (kind === 'list') for (const item of itemsOf(value as object)) held.add(kindOf(item, real))
        else held.add(kind)
        if (typeof value === 'string' && value !== value.trim()) padded.add(name)
      })
    }
    const { format, holdsLists } = this.rules
    warnOfLoss(
      this.subject,
      format,
      holdsLists ? 'records or lists of anything but numbers or flags' : 'lists or records',
      lost,
    )
    warnOfLoss(
      this.subject,
      format,
      'blanks around text',
      Array.from(padded, (name) => `those of ${name}`),
    )
    return kinds
  }

  private declare(name: string, kinds: ReadonlySet<ValueKind>, declared: string): void {
    const { report } = this.subject
    const { format, reserved } = this.rules
    if (!XML_NAME.test(name) || reserved.includes(name)) {
      const cause = `${format} cannot have an attribute named ${quote(name)}.`
      throw report.error(
        'cannot-hold',
        undefined,
        `${cause} Give it another name, of letters, digits and "_" (--rename).`,
      )
    }
    const kind = commonKind(kinds)
    const type = (kind === 'date' ? 'text' : kind) as AttributeType
    if (type === 'text' && (kinds.size > 1 || kind === 'date')) {
      report.warnOnce(
        'as-text',
        `${format} cannot hold ${kind === 'date' ? 'dates' : 'mixed types'}, so ${name} is written as text.`,
      )
    }
    const declaredType = TYPE_OF_CLASS.get(declared)
    const stillHolds = declaredType === type || (declaredType === 'real' && type === 'integer')
    this.classes.set(name, stillHolds ? declared : CLASS_OF_TYPE[type])
  }
}
