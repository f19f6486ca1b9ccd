/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind
}

/** A new element. Strings among its children are only ever text. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}

/** Leaves text that has not changed alone, so that a selection in it survives. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text
}

const filledWith = new WeakMap<Element, string>()

/** Rebuilds an element's children only when `content` changes, which keeps focus and open menus as they are. */
export function fillOnChange(element: Element, content: unknown, build: () => (Node | string)[]): void {
  const key = JSON.stringify(content)
  if (filledWith.get(element) === key) return
  filledWith.set(element, key)
  element.replaceChildren(...build())
}
