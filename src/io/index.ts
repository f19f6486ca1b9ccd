export { writeArrow } from './tables/arrow.ts'
export { writeCsv } from './tables/csv.ts'
export { createTableEncoder, type TableEncoder } from './tables/encoder.ts'
