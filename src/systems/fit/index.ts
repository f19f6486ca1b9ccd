export { type GoodnessOfFit, goodnessOfFit } from '../../math/statistics.ts'
export { type FitOptions, type FitResult, fit } from './fit.ts'
