export { loadCheckpoint, saveCheckpoint } from './checkpoint.ts'
export { load, loadWeather } from './load.ts'
export { type ImageOptions, renderImage } from './render-image.ts'
export { save } from './save.ts'
