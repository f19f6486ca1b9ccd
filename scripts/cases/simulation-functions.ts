import { atmosphere, goodnessOfFit, splitDaily, splitHourly, sunPosition } from 'phytomer'
import {
  arrhenius,
  beerLambert,
  blackBody,
  medlyn,
  netLongwave,
  peakedArrhenius,
  transpiration,
} from 'phytomer/library'
import { checkShape, keys, lookUp } from './shape.ts'

/** The types of a case's arguments are those that each function asks for. */
type Arguments = Record<string, never>

const SERIES = 'observed simulated'

/** By their names in the cases: the arguments, and the call. `*` allows any. */
const FUNCTIONS: Readonly<Record<string, [names: string, call: (args: Arguments) => unknown]>> = {
  RMSE: [SERIES, (a) => goodnessOfFit(a.observed, a.simulated).RMSE],
  NRMSE: [SERIES, (a) => goodnessOfFit(a.observed, a.simulated).NRMSE],
  EF: [SERIES, (a) => goodnessOfFit(a.observed, a.simulated).EF],
  dr: [SERIES, (a) => goodnessOfFit(a.observed, a.simulated).dr],
  fitBeer: ['aPPFD LAI Ri_PAR_f', (a) => beerLambert.fit(a)],
  fitMedlyn: ['A Ca Dl Gs', (a) => medlyn.fit(a)],
  atmosphere: ['*', (a) => atmosphere(a as never)],
  arrhenius: ['k Ea T T0', (a) => arrhenius(a.k, a.Ea, a.T, a.T0)],
  peakedArrhenius: ['k Ea Hd dS T T0', (a) => peakedArrhenius(a.k, a.Ea, a.Hd, a.dS, a.T, a.T0)],
  blackBody: ['T', (a) => blackBody(a.T)],
  netLongwave: ['Tl T leafEmissivity airEmissivity sky_fraction longwave', (a) => netLongwave(a as never)],
  transpiration: ['lambdaE lambda', (a) => transpiration(a.lambdaE, a.lambda)],
  sunPosition: [
    'time latitude longitude',
    ({ time, latitude, longitude }) => sunPosition(time, { latitude, longitude }),
  ],
  splitHourly: ['Q elevation dayOfYear', ({ Q, elevation, dayOfYear }) => splitHourly(Q, { elevation, dayOfYear })],
  splitDaily: ['Q date latitude', ({ Q, date, latitude }) => splitDaily(Q, { date, latitude })],
}

export function callFunction(name: string, args: object): unknown {
  const [names, call] = lookUp('function', name, FUNCTIONS)
  checkShape(args, keys(names), name)
  return call(args as Arguments)
}
