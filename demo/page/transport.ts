import type { Frame } from '../protocol.ts'
import { byId, setText } from './dom.ts'
import { formatCount, formatMilliseconds, formatTime } from './format.ts'
import type { Player } from './player.ts'

let isScrubbing = false

/** Calls `onSeek` with the step at which the user lets the timeline go. */
export function watchTimeline(onSeek: (step: number) => void): void {
  const timeline = byId<HTMLInputElement>('timeline')
  timeline.oninput = () => {
    isScrubbing = true
    setText(byId('step'), timeline.value)
  }
  timeline.onchange = () => {
    isScrubbing = false
    onSeek(timeline.valueAsNumber)
  }
  timeline.onblur = () => {
    isScrubbing = false
  }
}

export function showPlayer(player: Player, stepCount: number): void {
  const play = byId('play')
  play.ariaLabel = player.isPlaying ? 'Pause' : 'Play'
  play.classList.toggle('playing', player.isPlaying)
  byId<HTMLButtonElement>('forward').disabled = player.hasEnded
  const timeline = byId<HTMLInputElement>('timeline')
  timeline.max = String(Number.isFinite(stepCount) ? stepCount : Math.max(player.destination, 1))
  timeline.style.setProperty('--done', `${(100 * player.step) / (Number(timeline.max) || 1)}%`)
  setText(byId('step-count'), Number.isFinite(stepCount) ? ` of ${stepCount}` : '')
  if (isScrubbing) return
  timeline.value = String(player.destination)
  setText(byId('step'), String(player.step))
}

export function showFigures({ plants, organs, stepTime, time }: Frame): void {
  setText(byId('plant-count'), formatCount(plants))
  setText(byId('plant-word'), plants === 1 ? 'plant' : 'plants')
  setText(byId('organ-count'), formatCount(organs))
  setText(byId('step-time'), stepTime === undefined ? '–' : formatMilliseconds(stepTime))
  setText(byId('date'), time ? formatTime(time) : '')
}
