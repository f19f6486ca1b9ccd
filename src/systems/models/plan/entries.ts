import type { AttributeValue } from '../../../components/status.ts'
import type { Warning } from '../../../error.ts'
import { isModel, type Model } from '../model.ts'
import { checkKeys, demand, isNames, isRecord } from '../settings.ts'
import type { EntryPlan } from './blueprint.ts'

/** Values by variable. */
export type Status = Readonly<Record<string, AttributeValue | undefined>>

/** The models and initial values of the nodes of one symbol. */
export interface Entry {
  readonly symbol: string
  /** Only for plants whose `species` attribute is this. It then replaces the symbol's general entry. */
  readonly species?: string
  readonly models: readonly Model[]
  /** Initial values. They beat the nodes' own attributes. */
  readonly status?: Status
  /** A value for each step, stored on every node as the step begins. */
  readonly series?: Readonly<Record<string, ArrayLike<AttributeValue>>>
  /** @internal Numbers that a system writes between steps. They start at 0. */
  readonly external?: readonly string[]
}

/** Which models run where: a list of entries, or by symbol a list of models or the rest of an entry. */
export type Mapping = readonly Entry[] | Readonly<Record<string, readonly Model[] | Omit<Entry, 'symbol'>>>

/** @internal */
export function listEntries(mapping: Mapping): readonly Entry[] {
  if (Array.isArray(mapping)) return mapping
  demand(isRecord(mapping), 'models', 'give them by symbol, as in { Leaf: [myModel()] }.')
  return Object.entries(mapping).map(([symbol, value]) => {
    const isEntry = isRecord(value) && !isModel(value)
    return isEntry ? ({ ...value, symbol } as Entry) : { symbol, models: value as Model[] }
  })
}

/** @internal */
export function planEntries(mapping: Mapping, problems: Warning[]): EntryPlan[] {
  const entries = listEntries(mapping).map((entry, index) => planEntry(entry, index + 1, problems))
  const everySpecies = new Set([undefined, ...entries.map((entry) => entry.species)])
  for (const entry of entries) {
    const siblings = entries.filter((other) => other !== entry && other.symbol === entry.symbol)
    if (siblings.some((other) => other.species === entry.species)) {
      problems.push({ code: 'duplicate-process', message: `${entry.label} has two entries. Merge them.` })
    }
    for (const species of entry.species === undefined ? everySpecies : [entry.species]) {
      if (!siblings.some((other) => other.species === species)) entry.users.add(species)
    }
  }
  return entries
}

function planEntry(entry: Entry, number: number, problems: Warning[]): EntryPlan {
  checkEntry(entry, number)
  const { symbol, species, status = {}, series = {} } = entry
  const plan: EntryPlan = {
    number,
    symbol,
    species,
    label: species === undefined ? symbol : `${symbol} (${species})`,
    users: new Set(),
    members: [],
    status: new Map(Object.entries(status).filter((pair): pair is [string, AttributeValue] => pair[1] != null)),
    series: new Map(Object.entries(series)),
    external: entry.external ?? [],
    aliases: new Map(),
    cells: new Map(),
  }
  for (const model of entry.models) {
    if (plan.members.some((member) => member.model.process === model.process)) {
      const message = `${plan.label} has two models for the process "${model.process}". Keep one.`
      problems.push({ code: 'duplicate-process', message })
    }
    const label = `${symbol}/${model.process}`
    plan.members.push({
      entry: plan,
      model,
      label,
      callees: new Map(),
      callers: [],
      reads: new Map(),
      writes: new Map(),
    })
  }
  return plan
}

/** @internal */
export function checkEntry(entry: Entry, number: number): void {
  demand(!isModel(entry), 'models', 'say which nodes they run on, as in { Leaf: [myModel()] }.')
  checkKeys(`Entry ${number} of the models`, entry, ['symbol', 'species', 'models', 'status', 'series', 'external'])
  const { symbol, species = '', models, status = {}, series = {} } = entry
  demand(isNames([symbol]), `Entry ${number} of the models`, 'give it a symbol, such as "Leaf".')
  demand(typeof species === 'string', symbol, 'give the species by its name.')
  demand(Array.isArray(models), symbol, 'give its models as a list.')
  const stray = models.findIndex((model) => !isModel(model))
  demand(stray < 0, symbol, `item ${stray + 1} is not a model. Call what defineModel gave, as in myModel().`)
  demand(isRecord(status) && isRecord(series), symbol, 'give its status and series by variable.')
  for (const [name, values] of Object.entries(series)) {
    demand(Array.isArray(values) || ArrayBuffer.isView(values), symbol, `give the series "${name}" as a list.`)
  }
}
