import type { Constants } from '../../weather/constants.ts'
import type { Sky } from '../../weather/sky.ts'
import type { LightVariable, Optics } from './options.ts'

export const BANDS = ['PAR', 'NIR'] as const

/** A variable is a sum of one or two readings, each times a factor. */
export type Term = readonly [reading: 'area' | 'sky' | 'first' | 'PAR' | 'NIR', factor: number]

interface Variable {
  terms(sky: Sky, optics: Required<Optics>, constants: Constants): readonly Term[]
  /** Whether the sum is then multiplied by the organ's area. */
  readonly isPerOrgan?: boolean
}

function bandVariables(): [string, Variable][] {
  return ['Ri', 'Ra'].flatMap((kind) =>
    ['_0', ''].flatMap((order) =>
      ['f', 'q'].flatMap((form) =>
        BANDS.map((band): [string, Variable] => [
          `${kind}_${band}${order}_${form}`,
          {
            terms: (sky, optics) => {
              const kept = kind === 'Ra' ? 1 - optics[band] : 1
              return [[order ? 'first' : band, kept * sky[band] * (form === 'q' ? sky.duration : 1)]]
            },
            isPerOrgan: form === 'q',
          },
        ]),
      ),
    ),
  )
}

export const VARIABLES = Object.fromEntries<Variable>([
  ['area', { terms: () => [['area', 1]] }],
  ['sky_fraction', { terms: () => [['sky', 1]] }],
  ...bandVariables(),
  ['Ra_SW_f', { terms: (sky, optics) => BANDS.map((band) => [band, (1 - optics[band]) * sky[band]]) }],
  ['aPPFD', { terms: (sky, { PAR }, { joulesToMicromoles }) => [['PAR', (1 - PAR) * sky.PAR * joulesToMicromoles]] }],
  ['relative_light', { terms: () => [['PAR', 1]] }],
]) as Readonly<Record<LightVariable, Variable>>
