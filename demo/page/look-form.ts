import { COLORMAPS } from 'phytomer/render'
import type { Variable } from '../protocol.ts'
import { byId, create, fillOnChange } from './dom.ts'
import type { Look } from './settings.ts'

/** Steps a second. */
const SPEEDS = [1, 2, 4, 8, 16, 32, 128]
const GROUPS: [Variable['kind'], string][] = [
  ['light', 'Light'],
  ['organ', 'Of each organ'],
  ['complex', 'Of its plant or axis'],
]
const LIGHT_NAMES = new Map([
  ['Ra_PAR_f', 'Light absorbed'],
  ['Ri_PAR_f', 'Light intercepted'],
  ['relative_light', 'Share of daylight'],
])

/** Binds each setting of the look to the field of the same id. Edits are written into `look`. */
export function bindLookForm(look: Look, onChange: (name: keyof Look) => void): void {
  const speeds = [...new Set([...SPEEDS, look.speed])].sort((one, other) => one - other)
  byId('speed').append(...speeds.map((speed) => new Option(`${speed} / s`, String(speed))))
  byId('colormap').append(...COLORMAPS.map((name) => new Option(name, name)))
  for (const [name, value] of Object.entries(look)) {
    const field = byId<HTMLInputElement>(name)
    const property = typeof value === 'boolean' ? 'checked' : 'value'
    Object.assign(field, { [property]: value })
    field.onchange = () => {
      Object.assign(look, { [name]: typeof value === 'number' ? Number(field.value) : field[property] })
      onChange(name as keyof Look)
    }
  }
}

/** Offers the variables that the world now has, and the chosen one even before any organ has it. */
export function showVariables(variables: readonly Variable[], color: string): void {
  const menu = byId<HTMLSelectElement>('color')
  const awaited = color === '' || variables.some(({ name }) => name === color) ? [] : [color]
  const option = ({ name }: Variable): HTMLOptionElement => new Option(LIGHT_NAMES.get(name) ?? name, name)
  fillOnChange(menu, [variables, awaited], () => [
    new Option('Natural colours', ''),
    ...awaited.map((name) => new Option(`${name} (no values yet)`, name)),
    ...GROUPS.map(([kind, label]) =>
      create('optgroup', { label }, ...variables.filter((variable) => variable.kind === kind).map(option)),
    ).filter((group) => group.children.length > 0),
  ])
  if (menu.value !== color) menu.value = color
  byId<HTMLSelectElement>('colormap').disabled = color === ''
}
