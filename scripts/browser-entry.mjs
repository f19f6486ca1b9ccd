export * from '../src/index.ts'
export * from '../src/library/index.ts'
export * from '../src/render/index.ts'
