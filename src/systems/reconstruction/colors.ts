import { MATERIAL_COLOR } from '../../components/geometry.ts'
import type { Column } from '../../components/status.ts'

/** The attribute that holds an organ's colour, as 0xRRGGBB. */
export const COLOR_ATTRIBUTE = 'OrganColor'

/** An organ with no such number shows its material. */
export function readColor(column: Column, row: number): number {
  const value = column.values[row]
  return value >= 0 && value <= 0xffffff ? Math.floor(value) : MATERIAL_COLOR
}
