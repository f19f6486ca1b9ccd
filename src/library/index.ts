export * from './models/index.ts'
export * from './species/index.ts'
