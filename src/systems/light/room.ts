import { allocate, type Memory, type NumberArray } from '../../components/memory.ts'

/** The array if it holds `length` numbers; otherwise a new one of zeros, with some room to spare. */
export function withRoom<T extends NumberArray>(memory: Memory, array: T, length: number, spare = 1.25): T {
  if (array.length >= length) return array
  return allocate(memory, array.constructor as Float64ArrayConstructor, Math.ceil(spare * length)) as NumberArray as T
}
