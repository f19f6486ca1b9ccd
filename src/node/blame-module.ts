import { resolve } from 'node:path'
import { PhytomerError } from '../error.ts'

/** An error that a user's module led to, as one message, with the module's line if a stack has it. */
export function blameModule(path: string, error: unknown): PhytomerError {
  const line = findLine(resolve(path), error)
  const place = line ? `${path}:${line}` : path
  if (error instanceof PhytomerError)
    return new PhytomerError(error.code, `${place}: ${error.message}`, { cause: error })
  const message = error instanceof Error ? error.message : String(error)
  return new PhytomerError('bad-scenario', `${place}: ${message.split('\n')[0].trim()}`, { cause: error })
}

/** The first cause is looked at first: it is nearest to the mistake. */
function findLine(file: string, error: unknown): string | undefined {
  const stacks: string[] = []
  for (let at = error; at instanceof Error && stacks.length < 8; at = at.cause)
    stacks.unshift(`${at.message}\n${at.stack}`)
  const afterEachMention = stacks.join('\n').replaceAll('\\', '/').split(file.replaceAll('\\', '/')).slice(1)
  return afterEachMention.map((text) => /^:(\d+)/.exec(text)?.[1]).find(Boolean)
}
