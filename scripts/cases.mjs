import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compile, install, root } from './setup.mjs'

install()
mkdirSync(join(root, '.cache'), { recursive: true })
const built = mkdtempSync(join(root, '.cache/cases-'))
process.on('exit', () => rmSync(built, { recursive: true, force: true }))
compile(['-p', 'scripts/cases', '--noEmit', 'false', '--noCheck', '--outDir', built])
// The runners see the package by its name, as a user does.
const entries = { '.': './src/index.js', './*': './src/*/index.js' }
writeFileSync(join(built, 'package.json'), JSON.stringify({ name: 'phytomer', type: 'module', exports: entries }))

const { main } = await import(pathToFileURL(join(built, 'scripts/cases/main.js')))
// npm runs scripts from the package's folder, but the user's paths are relative to where they typed the command.
process.chdir(process.env.INIT_CWD ?? root)
process.exitCode = await main(process.argv.slice(2), root)
