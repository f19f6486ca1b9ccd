import type { ClassRow, FeatureRow, Header } from '../../components/header.ts'
import type { AttributeValue } from '../../components/status.ts'
import { tableOf } from '../../components/world.ts'
import { DAY } from '../../weather/dates.ts'
import { quote } from '../report.ts'
import { commonKind, forEachValue, headerOf, kindOf, type Subject, type ValueKind, warnOfLoss } from '../subject.ts'
import { type FeatureKind, kindOfFeature } from './features.ts'
import { SCENE } from './labels.ts'
import { KEYWORD } from './read-header.ts'

const TYPE_OF_KIND: Record<FeatureKind, string> = {
  integer: 'INT',
  real: 'REAL',
  boolean: 'BOOLEAN',
  date: 'DD/MM/YY',
  text: 'STRING',
}

/** The header that was read, where it still holds, completed with what the tree has gained. */
export function headerToWrite(subject: Subject): Header {
  const read = headerOf(subject)
  const kept = read?.format === 'mtg' ? read : undefined
  return {
    format: 'mtg',
    writer: kept?.writer,
    classes: listClasses(subject, kept?.classes ?? []),
    description: kept?.description ?? [],
    features: listFeatures(subject, read?.features ?? [], kept !== undefined),
  }
}

/** All the sections up to the `MTG:` keyword. */
export function formatHeader({ writer, classes, description, features }: Header): string {
  const classRows = classes.map(
    ({ symbol, scale, decomposition = 'FREE', indexation = 'FREE', definition = 'IMPLICIT' }) =>
      [symbol === SCENE ? '$' : symbol, scale, decomposition, indexation, definition].join('\t'),
  )
  const descriptionRows = description.map(({ left, right, link, max }) => [left, right.join(','), link, max].join('\t'))
  const featureRows = features.map(({ name, type, file }) => [name, type, ...(file ? [file] : [])].join('\t'))
  const sections = [
    [...(writer ? [`# ${writer} generated MTG`] : []), 'CODE:\tFORM-A'],
    ['CLASSES:', 'SYMBOL\tSCALE\tDECOMPOSITION\tINDEXATION\tDEFINITION', ...classRows],
    ['DESCRIPTION:', 'LEFT\tRIGHT\tRELTYPE\tMAX', ...descriptionRows],
    ['FEATURES:', 'NAME\tTYPE', ...featureRows],
    ['MTG:\n'],
  ]
  return sections.map((lines) => lines.join('\n')).join('\n\n')
}

function listClasses({ world, nodes, report }: Subject, declared: readonly ClassRow[]): ClassRow[] {
  const scales = new Map<string, number>()
  for (const node of nodes) {
    const { symbol } = tableOf(world, node)
    const scale = world.nodes.scale[node]
    const other = scales.get(symbol)
    if (other === scale) continue
    if (other !== undefined) {
      throw report.error(
        'cannot-hold',
        undefined,
        `an MTG cannot have ${quote(symbol)} at both scales ${other} and ${scale}. Use two symbols.`,
      )
    }
    if (/[\s/<+#"\0]|^\$$/.test(symbol) || KEYWORD.test(symbol)) {
      throw report.error(
        'cannot-hold',
        undefined,
        `an MTG cannot have the symbol ${quote(symbol)}. Give it a name of letters.`,
      )
    }
    scales.set(symbol, scale)
  }
  const rows = new Map<string, ClassRow>(declared.length > 0 ? [] : [[SCENE, { symbol: SCENE, scale: 0 }]])
  for (const row of declared) rows.set(row.symbol, row)
  for (const [symbol, scale] of scales) rows.set(symbol, { ...rows.get(symbol), symbol, scale })
  return [...rows.values()]
}

function listFeatures(subject: Subject, read: readonly FeatureRow[], keepsTypes: boolean): FeatureRow[] {
  const kinds = surveyScalars(subject)
  const declared = new Map(keepsTypes ? read.map((row) => [row.name, row]) : [])
  const names = [...new Set([...read.map(({ name }) => name), ...kinds.keys()])]
  return names
    .filter((name) => kinds.has(name) || declared.has(name))
    .map((name) => {
      if (/[\t\n\r#"\0]|^$|^\s|\s$|^NAME TYPE/i.test(name) || KEYWORD.test(name)) {
        throw subject.report.error(
          'cannot-hold',
          undefined,
          `an MTG cannot have a feature named ${quote(name)}. Rename it.`,
        )
      }
      const held = kinds.get(name)
      const row = declared.get(name)
      const declaredKind = row && kindOfFeature(name, row.type)
      const kind = (held ? commonKind(held) : (declaredKind ?? 'text')) as FeatureKind
      if (kind === 'text' && held && held.size > 1) {
        subject.report.warn('as-text', undefined, `An MTG cannot hold mixed types, so ${name} is written as text.`)
      }
      const stillHolds = declaredKind === kind || (declaredKind === 'real' && kind === 'integer')
      return row && stillHolds ? row : { name, type: TYPE_OF_KIND[kind] }
    })
}

function surveyScalars(subject: Subject): Map<string, Set<ValueKind>> {
  const kinds = new Map<string, Set<ValueKind>>()
  const [lists, times, blanks] = [new Set<string>(), new Set<string>(), new Set<string>()]
  const note = (value: AttributeValue, { name, real }: { name: string; real?: boolean }): void => {
    const kind = kindOf(value, real)
    if (kind === 'list' || kind === 'record') lists.add(name)
    else kinds.set(name, (kinds.get(name) ?? new Set<ValueKind>()).add(kind))
    if (kind === 'date' && (value as Date).getTime() % DAY !== 0) times.add(`those of ${name}`)
    if (typeof value === 'string' && (value === '' || value !== value.trim())) blanks.add(`those of ${name}`)
  }
  for (const node of subject.nodes) {
    forEachValue(subject, node, note)
    for (const observation of subject.world.notes.get(node)?.observations ?? []) {
      for (const [name, value] of observation) note(value, { name })
    }
  }
  warnOfLoss(subject, 'An MTG', 'lists or records', lists)
  warnOfLoss(subject, 'An MTG', 'times of day', times)
  warnOfLoss(subject, 'An MTG', 'empty texts or blanks around text', blanks)
  return kinds
}
