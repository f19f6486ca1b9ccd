import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileApart, install, root } from './setup.mjs'

install()
const built = compileApart('scripts/cases')
const { main } = await import(pathToFileURL(join(built, 'scripts/cases/main.js')))
// npm runs scripts from the package's folder, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? root)
process.exitCode = await main(process.argv.slice(2), root)
