export { updateReconstruction } from './update-reconstruction.ts'
