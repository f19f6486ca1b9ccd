import type { Contents, Draft } from './draft.ts'
import { listNames, quote, type Report } from './report.ts'

/** Gives attributes their new names, in the values, the header and the observations. */
export function renameAttributes(
  { draft, objects = [] }: Contents,
  rename: Readonly<Record<string, string>>,
  report: Report,
): void {
  const newNames = new Map(Object.entries(rename))
  if (newNames.size === 0) return
  const drafts = new Set([draft, ...objects.map((object) => object.draft)])
  const present = new Set([...drafts].flatMap(({ columns }) => [...columns.keys()]))
  for (const name of newNames.keys()) {
    if (present.has(name)) continue
    throw report.error(
      'unknown-attribute',
      undefined,
      `there is no attribute ${quote(name)} to rename. It has ${listNames(present)}.`,
    )
  }
  for (const each of drafts) renameIn(each, (name) => newNames.get(name) ?? name, report)
}

function renameIn(draft: Draft, nameOf: (name: string) => string, report: Report): void {
  const rekey = <Value>(values: Map<string, Value>): Map<string, Value> => {
    const renamed = new Map<string, Value>()
    for (const [name, value] of values) {
      if (renamed.has(nameOf(name))) {
        throw report.error(
          'duplicate-name',
          undefined,
          `two attributes would be named ${quote(nameOf(name))}. Rename the other too.`,
        )
      }
      renamed.set(nameOf(name), value)
    }
    return renamed
  }
  draft.columns = rekey(draft.columns)
  draft.header.features = draft.header.features.map((feature) => ({ ...feature, name: nameOf(feature.name) }))
  for (const notes of draft.notes.values()) notes.observations &&= notes.observations.map(rekey)
}
