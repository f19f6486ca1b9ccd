export { runModels } from './run-models.ts'
