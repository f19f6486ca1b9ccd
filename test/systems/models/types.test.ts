import { spawnSync } from 'node:child_process'
import { expect, it } from 'vitest'

it('infers what a model sees from its declaration, and compiles no misspelt name', () => {
  const flags =
    '--ignoreConfig --noEmit --strict --skipLibCheck --allowImportingTsExtensions --module nodenext --target es2023'
  const command = ['node_modules/typescript/bin/tsc', ...flags.split(' '), 'test/systems/models/typed-model.ts']
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: 'utf8' })
  expect([stdout, status]).toEqual(['', 0])
})
