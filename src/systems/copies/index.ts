export { copiesOf, originalOf } from './copies.ts'
export { scatter } from './scatter.ts'
