#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { PhytomerError } from '../error.ts'

interface CommandModule {
  define(command: Command): void
}

/** A command's code is loaded only when it is asked for, to keep start-up short. */
const COMMANDS = new Map<string, () => Promise<CommandModule>>([
  ['info', () => import('./info.ts')],
  ['convert', () => import('./convert.ts')],
  ['view', () => import('./view.ts')],
  ['render', () => import('./render.ts')],
  ['run', () => import('./run.ts')],
  ['light', () => import('./light.ts')],
  ['sweep', () => import('./sweep.ts')],
  ['worker', () => import('./worker.ts')],
])

const BAD_INPUT = 1
const BAD_USAGE = 2

async function main(): Promise<void> {
  const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  const program = new Command('phytomer').description(description).version(version).exitOverride()
  const asked = process.argv[2]
  for (const [name, load] of COMMANDS) {
    if (name === asked || !COMMANDS.has(asked)) (await load()).define(program.command(name))
  }
  await program.parseAsync()
}

// A reader that stops early, as `head` does, is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(0)
  throw error
})

// A terminal or a log that has gone must not keep a command from saving its work.
process.stderr.on('error', () => {})

try {
  await main()
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE
  else if (error instanceof PhytomerError) {
    console.error(error.message)
    process.exitCode = error.code === 'bad-usage' ? BAD_USAGE : BAD_INPUT
  } else throw error
}
