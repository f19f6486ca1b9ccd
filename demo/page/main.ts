import type { Launch } from '../../src/node/viewer/launch.ts'
import { bindCommands } from './commands.ts'
import { byId, setText } from './dom.ts'
import { watchFiles } from './dropped-files.ts'
import { formatMilliseconds } from './format.ts'
import { bindLookForm } from './look-form.ts'
import { showError, showWarnings } from './notices.ts'
import { Picture } from './picture.ts'
import { readSettings } from './settings.ts'
import { watchSourceForm } from './source-form.ts'
import { type Selection, Sources } from './sources.ts'
import { Viewer } from './viewer.ts'

const USUAL: Selection = { parameters: {} }

/** A host that lacks the file has no command line behind it. */
function fetchLaunch(): Promise<Launch> {
  return fetch('launch.json')
    .then((response) => response.json())
    .catch(() => ({}))
}

async function main(): Promise<void> {
  const launch = fetchLaunch()
  const { choice, look, step, warnings } = readSettings()
  showWarnings(warnings, 'the address')
  const picture = new Picture(byId('picture'), {
    onPick: (organ) => void viewer.select(organ),
    onFrameTime: (time) => setText(byId('frame-time'), formatMilliseconds(time)),
  })
  const sources = new Sources(await launch)
  const viewer: Viewer = new Viewer(picture, sources, look)
  const present = (): Selection => viewer.showing?.selection ?? USUAL
  bindCommands(viewer, picture)
  bindLookForm(look, (name) => {
    viewer.refresh()
    if (name === 'color' || name === 'colormap') void viewer.repaint()
  })
  watchSourceForm(({ source, parameters, ...change }) => {
    if (source !== undefined) return void viewer.open(sources.select(source, present()))
    // A paused run comes back to its step, so that two settings can be compared.
    const selection = { ...present(), ...change, parameters: { ...present().parameters, ...parameters } }
    void viewer.open(selection, viewer.showing?.player.pausedAt)
  })
  watchFiles(async (files) => viewer.open(await sources.receive(files, present())))
  if (!(await viewer.open(choice, step)) && location.search !== '') await viewer.open(USUAL)
}

addEventListener('error', ({ error }) => error && showError(error))
addEventListener('unhandledrejection', (event) => {
  event.preventDefault()
  showError(event.reason)
})
main().catch(showError)
