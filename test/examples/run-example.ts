import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { distFolder } from '../support/browser.ts'
import { scratchFolder } from '../support/cli.ts'

/** Runs the first of some example scripts in a folder of their own, against the build under test. Gives the folder. */
export function runExample(names: string[], argumentsFor: (folder: string) => string[]) {
  const folder = scratchFolder()
  for (const name of names) cpSync(`examples/${name}.ts`, join(folder, `${name}.ts`))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(join(distFolder, '..'), join(folder, 'node_modules/phytomer'), 'junction')
  const script = ['node_modules/jiti/lib/jiti-cli.mjs', join(folder, `${names[0]}.ts`), ...argumentsFor(folder)]
  expect(spawnSync(process.execPath, script, { encoding: 'utf8' })).toMatchObject({ status: 0 })
  return folder
}
