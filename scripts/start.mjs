import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, install, root } from './setup.mjs'

install()
build()
// npm runs scripts from the package's folder, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? root)
if (process.argv.length === 2) process.argv.push('view')
await import(pathToFileURL(join(root, 'dist/cli/main.js')))
