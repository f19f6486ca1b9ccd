export { bind, from, over, previous } from './bind.ts'
export type { Clock, List, ModelContext, ModelDeclaration, Policy, ReadonlyList, Reducer } from './declaration.ts'
export { defineModel, type ModelFactory } from './define-model.ts'
export { formatDependencies } from './format-dependencies.ts'
export {
  describeModels,
  type MissingVariable,
  type MissingVariablesOptions,
  type ModelsDescription,
  missingVariables,
} from './inspect.ts'
export type { Binding, BindOptions, Model } from './model.ts'
export type { SimulationOptions } from './options.ts'
export type { OutputRequest } from './outputs/choices.ts'
export type { OutputSink, OutputTable } from './outputs/recorder.ts'
export type { Entry, Mapping } from './plan/entries.ts'
export { runModels } from './run-models.ts'
export { type SimulateOptions, simulate } from './simulate.ts'
export {
  type RunSimulationOptions,
  runSimulation,
  type Simulation,
  startSimulation,
  stopSimulation,
} from './simulation.ts'
