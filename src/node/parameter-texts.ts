import type { ParameterValues } from '../systems/stand/parameters.ts'

/**
 * Parameters as text that reads back to the same values. No text gives NaN, a list or a record, so such a value can
 * only be the scenario's default, and is left out.
 */
export function parameterTexts(values: Readonly<ParameterValues>): [name: string, text: string][] {
  return Object.entries(values)
    .filter(([, value]) => ['number', 'string', 'boolean'].includes(typeof value) && !Number.isNaN(value))
    .map(([name, value]) => [name, Object.is(value, -0) ? '-0' : String(value)])
}
