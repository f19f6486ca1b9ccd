import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

/** The built command. `npm test` builds it first; `PHYTOMER_DIST` points the tests at a build kept elsewhere. */
export const cliPath = join(
  process.env.PHYTOMER_DIST ?? fileURLToPath(new URL('../../dist', import.meta.url)),
  'cli/main.js',
)

/** Runs `phytomer` to its end. */
export function phytomer(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  })
  return { status, stdout, stderr }
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'phytomer-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
