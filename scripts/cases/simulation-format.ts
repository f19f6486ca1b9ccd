import type { AttributeValue, Binding, BindOptions, Clock, Link, Policy, WeatherData } from 'phytomer'
import { checkShape, keys, type Shape } from './shape.ts'

type Values = Record<string, AttributeValue>
type Columns = Record<string, Record<string, unknown[]>>

export interface CaseNode {
  id: number
  parent: number | null
  link?: Link | null
  symbol: string
  scale?: number
  index?: number
  attributes?: Values
  status?: Values
}

export interface MappingItem {
  variable: string
  one?: string
  many?: string[]
  as?: string | string[]
  previous?: boolean
}

export interface CaseModel extends Omit<BindOptions, 'weatherBindings' | 'scope'> {
  model: string
  scope?: string
  params?: Record<string, unknown>
  process?: string
  map?: MappingItem[]
  bind?: Record<string, Binding>
  weatherBind?: BindOptions['weatherBindings']
}

export interface CaseEntry {
  symbol: string
  species?: string
  models?: CaseModel[]
  status?: Values
  series?: Record<string, AttributeValue[] | { cumulativeSumOf: string }>
}

export interface Setup {
  kind: string
  graph?: CaseNode[]
  mapping: CaseEntry[]
  weather?: { record?: WeatherData; rows?: WeatherData; file?: string; firstRow?: number; lastRow?: number }
  steps?: number
  check?: boolean
  outputs?: Record<string, string[]>
  requests?: (Policy & { name: string; symbol: string; variable: string; process?: string; clock?: Clock })[]
  calls: { function: string; args: object }[]
}

export interface Expected {
  tables: Columns
  at: { symbol: string; node: number; timestep: number; values: Record<string, unknown> }[]
  summary: { symbol: string; variable: string; statistic: string; value: number }[]
  rowCount: Record<string, number>
  nodeCount: number
  order: string[]
  requests: Columns
  toInitialise: Record<string, string[]>
  toInitialiseByProcess: Record<string, string[]>
  results: unknown[]
  error: { code?: string; mentions?: (string | number)[] }
}

export interface SimulationCase {
  setup: Setup
  expect: Partial<Expected>
  tolerance?: { abs?: number; rel?: number }
}

/** A clock in months is for the engine to refuse. */
const CLOCK = keys('steps phase seconds months')
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday']

const MODEL: Shape = {
  ...keys('model params process scope after streamOnly note'),
  map: [keys('variable one many as previous')],
  clock: CLOCK,
  bind: { '*': keys('policy reducer extrapolation process variable') },
  weatherWindow: keys('rows calendar anchor completeness weekStart'),
  weatherBind: { '*': keys('source reducer') },
}

const CASE: Shape = {
  ...keys('name oracle note'),
  tolerance: keys('abs rel'),
  setup: {
    ...keys('kind steps check outputs note'),
    graph: [keys('id parent link symbol scale index attributes status note')],
    mapping: [{ ...keys('symbol species status series note'), models: [MODEL] }],
    weather: keys('record rows file firstRow lastRow'),
    requests: [{ ...keys('name symbol variable process policy reducer extrapolation'), clock: CLOCK }],
    calls: [keys('function args note')],
  },
  expect: {
    ...keys('tables rowCount nodeCount order requests toInitialise toInitialiseByProcess results note'),
    at: [keys('symbol node timestep values')],
    summary: [keys('symbol variable statistic value')],
    error: keys('code mentions'),
  },
}

/** A checked copy of a case, with the numbers that JSON has to write as text restored. */
export function readSimulationCase(json: unknown): SimulationCase {
  checkShape(json, CASE, 'case')
  const revive = (key: string, value: unknown): unknown => {
    if (key === 'note') return undefined
    if (key === 'weekStart' && typeof value === 'string') return WEEKDAYS.indexOf(value.toLowerCase()) + 1
    return value === '-Infinity' || value === 'Infinity' || value === 'NaN' ? Number(value) : value
  }
  const testCase: SimulationCase = JSON.parse(JSON.stringify(json), revive)
  if (Object.keys(testCase.expect ?? {}).length === 0) throw new Error('The case expects nothing.')
  return testCase
}
