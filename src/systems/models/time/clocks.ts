import { PhytomerError } from '../../../error.ts'
import type { Weather } from '../../../weather/table.ts'
import type { Clock } from '../declaration.ts'
import type { Unit } from '../plan/blueprint.ts'
import { isRecord } from '../settings.ts'

/** A clock in whole base steps. */
export interface Beat {
  readonly period: number
  readonly phase: number
}

const EVERY_STEP: Beat = { period: 1, phase: 0 }

export function fires({ period, phase }: Beat, step: number): boolean {
  return period === 1 || (step - phase) % period === 0
}

export function clockOf({ head: { model } }: Unit): Clock | undefined {
  return model.options.clock ?? model.declaration.clock
}

function badClock(who: string, cause: string): PhytomerError {
  return new PhytomerError('bad-clock', `${who}: ${cause}`)
}

export function beatOf(who: string, clock: Clock | undefined, baseSeconds: number): Beat {
  if (clock === undefined) return EVERY_STEP
  const keys = isRecord(clock) ? Object.keys(clock).sort().join() : ''
  if (!['seconds', 'steps', 'phase,steps'].includes(keys)) {
    throw badClock(who, `${JSON.stringify(clock)} is not a clock. Give { steps }, { steps, phase } or { seconds }.`)
  }
  const [exact, phase] = 'seconds' in clock ? [clock.seconds / baseSeconds, 1] : [clock.steps, clock.phase ?? 0]
  const period = Math.round(exact)
  // A quotient of two durations may miss a whole number by rounding alone.
  if (!(period >= 1 && Math.abs(exact - period) <= 1e-9 * period)) {
    throw badClock(who, `its period is ${exact} steps of ${baseSeconds} s. Make it a whole number, 1 or more.`)
  }
  if (!Number.isInteger(phase)) throw badClock(who, `its phase is ${phase}. Make it a whole number of steps.`)
  return { period, phase }
}

/** A clock slower than the base step counts rows, so they must all last as long. */
export function checkEvenSteps(units: readonly Unit[], { columns: { duration } }: Weather): void {
  const isSlow = (clock: Clock | undefined): boolean =>
    isRecord(clock) && ('seconds' in clock ? clock.seconds > duration[0] : clock.steps > 1)
  const slow = units.find((unit) => isSlow(clockOf(unit)))
  const row = slow ? duration.findIndex((seconds) => seconds !== duration[0]) : -1
  if (row < 0) return
  throw new PhytomerError(
    'bad-weather',
    `Weather row ${row + 1}: the duration is ${duration[row]} s, and that of row 1 is ${duration[0]} s. ` +
      `${slow?.head.label} has a clock, which needs them all equal.`,
  )
}

export function checkCalleeClocks(unit: Unit): void {
  const callee = unit.members.find((member) => member !== unit.head && member.model.options.clock)
  if (callee) throw badClock(callee.label, `it runs when ${callee.callers[0].label} calls it. Give that the clock.`)
}

/** Refuses steps that a model says it is not valid for, unless the user has given its unit a clock. */
export function checkValidSteps(unit: Unit, { columns, filled }: Weather): void {
  if (clockOf(unit) || filled.includes('duration')) return
  for (const { model, label } of unit.members) {
    if (!model.declaration.validSeconds) continue
    const [shortest, longest] = model.declaration.validSeconds
    const seconds = columns.duration.find((duration) => duration < shortest || duration > longest)
    if (seconds === undefined) continue
    throw new PhytomerError(
      'timestep-hint',
      `${label} is valid for steps of ${shortest} to ${longest} s, and the weather has steps of ${seconds} s. ` +
        `Use other weather, or give ${unit.head.label} a clock.`,
    )
  }
}
