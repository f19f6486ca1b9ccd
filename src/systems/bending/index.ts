export { updateBending } from './update-bending.ts'
