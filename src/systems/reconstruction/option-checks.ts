import { PhytomerError } from '../../error.ts'

/** Throws unless the value suits the option of that name. */
export type Check = (value: unknown, name: string) => void

/** Refuses an option's value, and says what it should be. */
export function refuse(name: string, value: unknown, wanted: string): never {
  const shown = typeof value === 'string' ? `"${value}"` : typeof value === 'object' && value ? 'that' : String(value)
  throw new PhytomerError('bad-option', `The option ${name} cannot be ${shown}. Give ${wanted}.`)
}

export function satisfying(test: (value: unknown) => boolean, wanted: string): Check {
  return (value, name) => {
    if (!test(value)) refuse(name, value, wanted)
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== ''
}

export const aFlag = satisfying((value) => typeof value === 'boolean', 'true or false')
export const aNumber = satisfying(Number.isFinite, 'a finite number')
export const aName = satisfying(isName, 'a name')
export const someNames = satisfying((value) => Array.isArray(value) && value.every(isName), 'a list of attribute names')

export function oneOf(...values: string[]): Check {
  return satisfying((value) => values.includes(value as string), `one of ${values.join(', ')}`)
}

/** A record with any keys. */
export function recordOf(check: Check): Check {
  return (value, name) => {
    if (!isRecord(value) || value instanceof Map) refuse(name, value, 'a plain object')
    for (const [key, entry] of Object.entries(value)) check(entry, `${name}.${key}`)
  }
}

export function listOf(check: Check): Check {
  return (value, name) => {
    if (!Array.isArray(value)) refuse(name, value, 'a list')
    for (const [at, entry] of value.entries()) check(entry, `${name}[${at}]`)
  }
}

/** A record with no keys but these. The name of the options as a whole is empty. */
export function fieldsOf(checks: Record<string, Check>, required: readonly string[] = []): Check {
  return (value, name) => {
    if (!isRecord(value)) refuse(name || 'object', value, 'a plain object')
    for (const key of new Set([...Object.keys(value), ...required])) {
      const path = name ? `${name}.${key}` : key
      if (!Object.hasOwn(checks, key)) {
        throw new PhytomerError('unknown-option', `There is no option ${path}. Use ${Object.keys(checks).join(', ')}.`)
      }
      if (value[key] !== undefined || required.includes(key)) checks[key](value[key], path)
    }
  }
}
