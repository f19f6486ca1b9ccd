// This file runs in the viewer's page and worker as well as in Node, so it imports nothing of Node's.
import { PhytomerError } from '../../error.ts'

const SCENARIO_FRAME = /\bscenario:([^\s:()]*(?:\([^\s:()]*\)[^\s:()]*)*):(\d+):\d+/

/** Anything thrown as one message, which starts with the scenario's file and line if it came from there. */
export function explain(error: unknown): PhytomerError {
  const { message = String(error), stack, cause } = (error ?? {}) as Partial<Error>
  const frame = SCENARIO_FRAME.exec(`${(cause as Error | undefined)?.stack}\n${stack}`)
  const place = frame ? `${decodeURIComponent(frame[1])}:${frame[2]}: ` : ''
  return new PhytomerError(error instanceof PhytomerError ? error.code : 'bad-scenario', place + message, {
    cause: error,
  })
}
