export { beerLambert } from './beer-lambert.ts'
export { monteith, transpiration } from './energy-balance.ts'
export { blackBody, netLongwave } from './longwave.ts'
export { constantAssimilation, fvcb } from './photosynthesis.ts'
export { medlyn } from './stomata.ts'
export { arrhenius, peakedArrhenius } from './temperature-responses.ts'
/** Models for learning and testing the engine. They have no scientific standing. */
export * as toy from './toy/index.ts'
