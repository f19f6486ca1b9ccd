import type { PickedOrgan } from 'phytomer/render'
import type { Details, Relative } from '../protocol.ts'
import { byId, create, fillOnChange, setText } from './dom.ts'
import { formatCount, formatNumber } from './format.ts'

const LINKS = { '/': 'component', '<': 'successor', '+': 'branch' }

/** Shows a node's attributes and its relatives, each of which can be selected in turn. */
export function showDetails(details: Details | undefined, select: (organ: PickedOrgan) => void): void {
  const inspector = byId('inspector')
  const hadFocus = inspector.contains(document.activeElement)
  inspector.hidden = !details
  if (details) {
    const isRoot = details.ancestors.length === 0
    setText(byId('organ'), details.label)
    setText(byId('organ-place'), `id ${details.id} · scale ${details.scale} · ${isRoot ? 'root' : LINKS[details.link]}`)
    byId<HTMLButtonElement>('prune').disabled = isRoot
    showRelatives(details, select)
    showAttributes(details)
  }
  if (hadFocus && !(details && inspector.contains(document.activeElement))) byId(details ? 'organ' : 'picture').focus()
}

function showRelatives({ ancestors, children, childCount }: Details, select: (organ: PickedOrgan) => void): void {
  const button = ({ node, id, label, link }: Relative): HTMLElement =>
    create(
      'button',
      { type: 'button', title: `${LINKS[link]}, id ${id}`, onclick: () => select({ node, id }) },
      create('i', {}, link),
      label,
    )
  const note = (text: string): HTMLElement => create('span', {}, text)
  const more = childCount > children.length ? [note(`and ${formatCount(childCount - children.length)} more`)] : []
  fillOnChange(byId('ancestors'), ancestors, () =>
    ancestors.map((ancestor) => (ancestor ? button(ancestor) : note('…'))),
  )
  fillOnChange(byId('children'), [children, childCount], () => [...children.map(button), ...more])
}

function showAttributes({ attributes }: Details): void {
  const list = byId('attributes')
  const names = attributes.map(({ name }) => name)
  fillOnChange(list, names, () => names.flatMap((name) => [create('dt', { title: name }, name), create('dd')]))
  for (const [at, { value, unit }] of attributes.entries()) {
    const text = typeof value === 'number' ? formatNumber(value) : value
    setText(list.children[2 * at + 1], unit ? `${text} ${unit}` : text)
  }
}
