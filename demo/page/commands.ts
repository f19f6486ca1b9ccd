import { fileNameOf } from '../../src/io/paths.ts'
import { byId, create } from './dom.ts'
import { showBusy, showWarnings } from './notices.ts'
import type { Picture } from './picture.ts'
import { watchTimeline } from './transport.ts'
import type { Showing, Viewer } from './viewer.ts'

type Command = (showing: Showing) => unknown

/** The button that each key presses. */
const KEYS = new Map([
  [' ', 'play'],
  ['.', 'forward'],
  ['r', 'restart'],
  ['f', 'fit'],
  ['o', 'open'],
  ['Delete', 'prune'],
  ['Backspace', 'prune'],
  ['Escape', 'deselect'],
])
/** Milliseconds for which a download's address is kept. */
const DOWNLOAD_TIME = 60_000

/** Gives the buttons, the keys and the timeline their meaning. */
export function bindCommands(viewer: Viewer, picture: Picture): void {
  const restart: Command = ({ selection, player }) =>
    viewer.open(selection, player.isPlaying || player.hasEnded ? undefined : 0)
  const commands: Record<string, Command> = {
    play: (showing) => {
      const { player } = showing
      if (player.hasEnded) return restart(showing)
      return player.isPlaying ? player.pause() : player.play()
    },
    forward: ({ player }) => player.seek(player.destination + 1),
    restart,
    fit: () => picture.fit(),
    prune: () => viewer.prune(),
    deselect: () => viewer.select(undefined),
    'save-png': async (showing) => download(nameFor(showing, 'png'), (await picture.capture()) ?? new Blob()),
    'save-glb': (showing) => saveScene(showing, 'glb'),
    'save-opf': (showing) => saveScene(showing, 'opf'),
    'save-csv': (showing) => saveScene(showing, 'csv'),
  }
  for (const [id, command] of Object.entries(commands))
    byId(id).onclick = () => viewer.showing && command(viewer.showing)
  watchTimeline((step) => {
    // A run cannot go back, but the same seed grows the same plants again.
    if (viewer.showing && step < viewer.showing.player.step) void viewer.open(viewer.showing.selection, step)
    else viewer.showing?.player.seek(step)
  })
  byId('picture').addEventListener(
    'keydown',
    ({ key }) => key === 'Enter' && viewer.select(picture.pickMiddle() ?? 'root'),
  )
  addEventListener('keydown', pressButton)
}

function pressButton(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey, target } = event
  const button = byId(KEYS.get(key) ?? '')
  const takesKey = key === ' ' ? 'input, select, button, summary' : 'input:not([type=range], [type=checkbox]), select'
  if (!button?.offsetParent || ctrlKey || metaKey || altKey || (target as Element).matches(takesKey)) return
  event.preventDefault()
  button.click()
}

function nameFor({ order, opened, player }: Showing, extension: string): string {
  const stem = fileNameOf(order.source.name).replace(/\.[^.]*$/, '')
  return `${stem}${opened.run ? `-step-${player.step}` : ''}.${extension}`
}

/** The worker is a step ahead of the picture while it plays, so the run is paused and caught up with first. */
async function saveScene(showing: Showing, extension: string): Promise<void> {
  const { engine, player } = showing
  const done = showBusy('Saving…')
  try {
    await player.pause()
    const name = nameFor(showing, extension)
    const { bytes, warnings } = await engine.call('save', name)
    download(name, new Blob([bytes as Uint8Array<ArrayBuffer>]))
    showWarnings(warnings, name)
  } finally {
    done()
  }
}

function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content)
  create('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME)
}
