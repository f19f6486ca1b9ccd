import { byId, create } from './dom.ts'

const MOST_NOTICES = 3
const MOST_WARNINGS = 200

function post(kind: 'error' | 'warning', content: HTMLElement): void {
  const list = byId('notices')
  const dismiss = create('button', { type: 'button', className: 'close', ariaLabel: 'Dismiss' }, '×')
  const notice = create(
    'div',
    { className: `card notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' },
    content,
    dismiss,
  )
  dismiss.onclick = () => notice.remove()
  for (const other of [...list.children]) if (other.textContent === notice.textContent) other.remove()
  list.append(notice)
  if (list.children.length > MOST_NOTICES) list.firstElementChild?.remove()
}

export function showError(error: unknown): void {
  post('error', create('p', {}, error instanceof Error ? error.message : String(error)))
}

/** One notice for all, which unfolds if there are several. */
export function showWarnings(warnings: readonly string[], subject: string): void {
  if (warnings.length === 1) post('warning', create('p', {}, warnings[0]))
  if (warnings.length <= 1) return
  const lines = warnings.slice(0, MOST_WARNINGS).map((warning) => create('p', {}, warning))
  post(
    'warning',
    create('details', {}, create('summary', {}, `${warnings.length} warnings about ${subject}`), ...lines),
  )
}

export function clearNotices(): void {
  byId('notices').replaceChildren()
  byId('busy').replaceChildren()
}

/** Says what the user is waiting for, until the returned function is called. */
export function showBusy(text: string): () => void {
  const line = create('span', { className: 'card' }, text)
  byId('busy').replaceChildren(line)
  return () => line.remove()
}
