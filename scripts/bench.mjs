import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { compileApart, install, root } from './setup.mjs'

const ENDING = '.bench.ts'
const known = readdirSync(join(root, 'bench'))
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length))
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'boolean' }, profile: { type: 'boolean' } },
})
const unknown = positionals.find((name) => !known.includes(name))
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`)
  process.exit(2)
}

/** Each benchmark has a process to itself, so that none inherits another's heap or compiled code. */
function measure(folder, name) {
  const profile = values.profile ? ['--cpu-prof', `--cpu-prof-dir=${join(root, '.cache/profiles')}`] : []
  const flags = ['--expose-gc', '--max-old-space-size=8192', ...profile]
  const { status, stdout } = spawnSync(process.execPath, [...flags, join(folder, 'bench/harness/main.js'), name], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  })
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1))
  process.exitCode = 1
  return undefined
}

function printRow(cells) {
  console.log(cells.map((cell, at) => (at === 0 ? cell.padEnd(14) : cell.padStart(12))).join(''))
}

install()
const folder = compileApart('bench')
if (!values.json) printRow(['name', 'ours', 'baseline', 'unit', 'ratio'])
for (const name of positionals.length > 0 ? positionals : known) {
  const result = measure(folder, name)
  if (!result) continue
  const round = (value) => String(Number(value.toPrecision(3)))
  if (values.json) console.log(JSON.stringify(result))
  else printRow([name, round(result.ours), round(result.baseline), result.unit, round(result.ratio)])
}
