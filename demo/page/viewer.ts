import type { PhytomerError } from 'phytomer'
import type { PickedOrgan } from 'phytomer/render'
import { fileNameOf } from '../../src/io/paths.ts'
import type { Details, Frame, Opened, Order } from '../protocol.ts'
import { createCharts } from './charts.ts'
import { Engine } from './engine.ts'
import { showDetails } from './inspector.ts'
import { showVariables } from './look-form.ts'
import { clearNotices, showBusy, showError, showWarnings } from './notices.ts'
import type { Picture } from './picture.ts'
import { Player } from './player.ts'
import { type Look, writeSettings } from './settings.ts'
import { showSource } from './source-form.ts'
import type { Selection, Sources } from './sources.ts'
import { showFigures, showPlayer } from './transport.ts'

/** A source that is open, and the worker that holds it. */
export interface Showing {
  readonly selection: Selection
  readonly order: Order
  readonly opened: Opened
  readonly engine: Engine
  readonly player: Player
}

const BREEZE = 0.25

/** Opens sources, and keeps the page in step with the one on show. */
export class Viewer {
  showing?: Showing
  readonly #picture: Picture
  readonly #sources: Sources
  readonly #look: Look
  readonly #showHistory = createCharts()
  #opening?: Engine
  /** Selections that the worker has yet to answer. Frames that come meanwhile still describe an earlier one. */
  #unanswered = 0

  constructor(picture: Picture, sources: Sources, look: Look) {
    this.#picture = picture
    this.#sources = sources
    this.#look = look
  }

  /** Plays a source, or pauses it at `step`. If it cannot be opened, what was on show stays and this gives false. */
  async open(selection: Selection, step?: number): Promise<boolean> {
    const order = { ...this.#sources.orderFor(selection), isModest: this.#picture.isSoftware }
    this.#opening?.close()
    const engine = new Engine()
    this.#opening = engine
    const done = showBusy(`Opening ${fileNameOf(order.source.name)}…`)
    let failure: PhytomerError | undefined
    try {
      const opened = await engine.call('open', order)
      const frame = await engine.call('paint', this.#coloringFor(order))
      this.#start({ selection, order, opened, engine }, frame, step)
    } catch (error) {
      engine.close()
      failure = error as PhytomerError
      showError(error)
    }
    this.#opening = undefined
    done()
    this.#sources.settle(selection, failure)
    if (this.showing) showSource(this.showing.order, this.showing.opened, this.#sources.names)
    return !failure
  }

  async select(organ: PickedOrgan | 'root' | undefined): Promise<void> {
    this.#unanswered++
    const details = await this.showing?.engine.call('select', organ).finally(() => this.#unanswered--)
    this.#showSelection(details)
  }

  async prune(): Promise<void> {
    await this.showing?.player.present(await this.showing.engine.call('prune'))
  }

  async repaint(): Promise<void> {
    if (!this.showing) return
    const { engine, player } = this.showing
    const { color, colormap } = this.#look
    const done = showBusy('Colouring…')
    await player.present(await engine.call('paint', { color, colormap }).finally(done))
  }

  /** Applies the look and the player's state to the picture, the controls and the address. */
  refresh(): void {
    if (!this.showing) return
    const { player, order, opened, selection } = this.showing
    const { speed, wind, shadows, wireframe } = this.#look
    player.speed = speed
    this.#picture.isBlowing = wind && player.isPlaying
    this.#picture.set({ shadows, wireframe, wind: wind && opened.run ? BREEZE : 0 })
    showPlayer(player, opened.run?.stepCount ?? 0)
    const { dropped, droppedWeather: _, ...choice } = selection
    // The address gives a stand that was made smaller its size, so that it shows the same plants anywhere.
    const plants = opened.run?.parameters.plants
    if (plants !== opened.run?.defaults.plants && !order.parameters?.plants)
      choice.parameters = { plants: String(plants), ...choice.parameters }
    // A dropped file cannot be named in an address.
    writeSettings({
      choice: dropped ? { parameters: {} } : choice,
      look: this.#look,
      step: opened.run && player.pausedAt,
    })
  }

  /** Another source has other variables. */
  #coloringFor({ source }: Order): Pick<Look, 'color' | 'colormap'> {
    const isOther = this.showing && this.showing.order.source.name !== source.name
    return { color: isOther ? '' : this.#look.color, colormap: this.#look.colormap }
  }

  #start(parts: Omit<Showing, 'player'>, frame: Frame, step: number | undefined): void {
    const { engine, opened, order } = parts
    const before = this.showing
    this.#look.color = this.#coloringFor(order).color
    before?.engine.close()
    this.#unanswered = 0
    const listeners = { onFrame: (shown: Frame) => this.#showFrame(shown), onChange: () => this.refresh() }
    const player = new Player(engine, this.#picture, opened.run?.stepCount ?? 0, listeners)
    this.showing = { ...parts, player }
    const isSameScene =
      before?.order.source.name === order.source.name &&
      opened.run &&
      JSON.stringify(before.opened.plot) === JSON.stringify(opened.plot)
    showSource(order, opened, this.#sources.names)
    this.#picture.start(frame.snapshot, opened.plot, Boolean(isSameScene))
    if (before) clearNotices()
    showWarnings(opened.warnings, fileNameOf(order.source.name))
    if (frame.problem) showError(frame.problem.message)
    this.#showFrame(frame)
    if (step === undefined) player.play()
    else player.seek(step)
  }

  #showFrame(frame: Frame): void {
    const { player, opened } = this.showing as Showing
    const stepCount = opened.run?.stepCount ?? 0
    if (frame.problem && !frame.problem.endsRun) this.#look.color = ''
    showFigures(frame)
    showPlayer(player, stepCount)
    showVariables(frame.variables, this.#look.color)
    this.#showHistory(frame.history, stepCount)
    if (this.#unanswered === 0) this.#showSelection(frame.selection)
  }

  #showSelection(details: Details | undefined): void {
    showDetails(details, (organ) => void this.select(organ))
    this.#picture.set({ highlight: details?.node })
  }
}
