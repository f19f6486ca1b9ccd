import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { listExports, listSupport } from './api/items.mjs'
import { writeReference } from './api/reference.mjs'
import { findFaults } from './api/rules.mjs'
import { compileDeclarations, install, root } from './setup.mjs'

const OUT = join(root, 'docs/api')
const { values } = parseArgs({ options: { check: { type: 'boolean' } } })

function writeReport({ entries, declarations }) {
  const lists = entries.map(
    ({ name, names }) =>
      `// ${name}\n${names
        .toSorted()
        .map((one) => `//   ${one}\n`)
        .join('')}`,
  )
  const heading =
    '// The public API, as written by `npm run api`: the names of each entry point, then their declarations.\n'
  return [heading, ...lists, declarations].join('\n')
}

function staleFiles(files) {
  const present = existsSync(OUT) ? readdirSync(OUT) : []
  return [...new Set([...files.keys(), ...present])]
    .filter((name) => !present.includes(name) || readFileSync(join(OUT, name), 'utf8') !== files.get(name))
    .map((name) => `docs/api/${name} does not match the source. If the change is meant, run npm run api and commit.`)
}

function saveFiles(files) {
  rmSync(OUT, { recursive: true, force: true })
  mkdirSync(OUT)
  for (const [name, text] of files) writeFileSync(join(OUT, name), text)
}

install()
const { extract } = await import('./api/extract.mjs')
const api = extract(compileDeclarations())
const exports = listExports(api)
const support = listSupport(exports, api.items)
const files = new Map([['report.txt', writeReport(api)], ...writeReference(exports, support)])
const faults = [...api.problems, ...findFaults(api.entries, exports, support)]
if (values.check) faults.push(...staleFiles(files))
else saveFiles(files)
for (const fault of faults) console.error(fault)
process.exitCode = faults.length > 0 ? 1 : 0
