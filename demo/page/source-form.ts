import { fileNameOf } from '../../src/io/paths.ts'
import type { Opened, Order } from '../protocol.ts'
import { byId, create, fillOnChange, setText } from './dom.ts'
import { formatName } from './format.ts'
import { type Choice, MOST_PLANTS, STAND_PARAMETERS } from './settings.ts'

type Value = number | string | boolean

const LIMITS = new Map<string, Partial<HTMLInputElement>>([
  ['plants', { min: '1', max: String(MOST_PLANTS), step: '1', inputMode: 'numeric' }],
  ['density', { min: '0', inputMode: 'decimal' }],
])
const LABELS = new Map([['density', 'Per m²']])

/** Calls `onChange` with what a valid edit of the form changes. */
export function watchSourceForm(onChange: (change: Partial<Choice>) => void): void {
  const form = byId<HTMLFormElement>('source-form')
  form.onsubmit = (event) => event.preventDefault()
  form.onchange = (event) => {
    const field = event.target as HTMLInputElement
    if (!field.reportValidity()) return
    const text = field.type === 'checkbox' ? String(field.checked) : field.value
    if (field.id === '') onChange({ parameters: { [field.title]: text } })
    else onChange({ [field.id]: field.id === 'seed' ? Number(text) : text })
  }
}

/** Fills the form with what is open. `others` are the sources on offer besides the species. */
export function showSource(order: Order, { species, run, reconstruction }: Opened, others: readonly string[]): void {
  const sources = [
    ...others.map((name) => [fileNameOf(name), name]),
    ...species.map((name) => [formatName(name), name]),
  ]
  fillOnChange(byId('source'), sources, () => sources.map(([label, name]) => new Option(label, name)))
  const { source, seed = 1, reading = {}, droppedWeather, weather } = order
  const values = { source: source.name, seed, unit: reading.unit, profile: reading.profile }
  for (const [id, value = ''] of Object.entries(values)) byId<HTMLInputElement>(id).value = String(value)
  document.title = `${source.kind === 'species' ? formatName(source.name) : fileNameOf(source.name)} · Phytomer`
  document.body.classList.toggle('still', !run)
  byId('reading').hidden = !reconstruction
  const weatherName = droppedWeather?.name ?? weather
  setText(
    byId('source-note'),
    run ? (weatherName ? `Weather from ${fileNameOf(weatherName)}.` : '') : sentence(reconstruction),
  )
  const parameters = Object.entries(run?.parameters ?? {})
  const own = parameters.filter(([name]) => !STAND_PARAMETERS.includes(name))
  showFields(
    byId('stand-fields'),
    parameters.filter((entry) => !own.includes(entry)),
    run?.defaults,
  )
  showFields(byId('parameter-fields'), own, run?.defaults)
  byId('parameters').hidden = own.length === 0
}

function sentence(text = ''): string {
  return text && `${text[0].toUpperCase()}${text.slice(1).replace(/\.?$/, '.')}`
}

function showFields(holder: HTMLElement, parameters: [string, Value][], defaults: Record<string, Value> = {}): void {
  const kinds = parameters.map(([name, value]) => [name, typeof value])
  fillOnChange(holder, kinds, () => parameters.map(([name, value]) => createField(name, value)))
  for (const [at, input] of holder.querySelectorAll('input').entries()) {
    const [name, value] = parameters[at]
    if (typeof value === 'boolean') input.checked = value
    else input.value = typeof value === 'number' && !Number.isFinite(value) ? '' : String(value)
    input.placeholder = String(defaults[name])
    input.classList.toggle('changed', value !== defaults[name] && !STAND_PARAMETERS.includes(name))
  }
}

/** A field's title is its parameter's own name, as `--set` takes it. */
function createField(name: string, value: Value): HTMLElement {
  const kind = {
    number: { type: 'number', step: 'any', required: true, ...LIMITS.get(name) },
    boolean: { type: 'checkbox' },
  }[typeof value as string]
  return create(
    'label',
    {},
    create('span', {}, LABELS.get(name) ?? formatName(name)),
    create('input', { title: name, ...kind }),
  )
}
