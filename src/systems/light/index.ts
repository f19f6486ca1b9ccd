export { updateLight } from './update-light.ts'
