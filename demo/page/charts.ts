import UPlot from 'uplot'
import type { History } from '../protocol.ts'
import { byId, setText } from './dom.ts'
import { formatNumber } from './format.ts'

type Values = History['biomass']

const HEIGHT = 84

/** One small chart, whose caption has the latest value or the one under the pointer. */
class Chart {
  readonly #figure: HTMLElement
  readonly #plot: UPlot
  #lastStep = 1

  constructor(id: string, color: string) {
    this.#figure = byId(id)
    const axis = {
      stroke: '#6b7368',
      font: `11px ${getComputedStyle(this.#figure).fontFamily}`,
      ticks: { show: false },
      gap: 4,
    }
    const options: UPlot.Options = {
      width: 0,
      height: HEIGHT,
      padding: [6, 10, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: () => [0, this.#lastStep] },
        y: { range: (_plot, least, most) => [Math.min(least ?? 0, 0), 1.05 * most || 1] },
      },
      axes: [
        { ...axis, size: 20, grid: { show: false } },
        {
          ...axis,
          size: 40,
          space: 20,
          grid: { stroke: '#1c241d12', width: 1 },
          values: (_plot, marks) => marks.map(formatMark),
        },
      ],
      series: [{}, { stroke: color, fill: `${color}22`, width: 1.75, points: { show: false } }],
      hooks: { setCursor: [() => this.#caption()] },
    }
    this.#plot = new UPlot(options, [[], []], this.#figure)
    new ResizeObserver(() => this.#plot.setSize({ width: this.#figure.clientWidth, height: HEIGHT })).observe(
      this.#figure,
    )
  }

  show(steps: number[], values: Values, stepCount: number): void {
    this.#lastStep = Math.max(1, Number.isFinite(stepCount) ? stepCount : (steps.at(-1) ?? 0))
    this.#figure.hidden = values.length > 0 && values.every((value) => value === null)
    this.#plot.setData([steps, values])
    this.#caption()
  }

  #caption(): void {
    const values = this.#plot.data[1]
    const value = values[this.#plot.cursor.idx ?? values.length - 1]
    setText(this.#figure.querySelector('b') as Element, formatNumber(value ?? 0, 3))
  }
}

function formatMark(value: number): string {
  return value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 3 })
}

/** Makes the charts of leaf area and biomass, and returns what updates them. */
export function createCharts(): (history: History, stepCount: number) => void {
  const leafArea = new Chart('leaf-area', '#3f8f4a')
  const biomass = new Chart('biomass', '#b9822b')
  return (history, stepCount) => {
    leafArea.show(history.steps, history.leafArea, stepCount)
    biomass.show(history.steps, history.biomass, stepCount)
  }
}
