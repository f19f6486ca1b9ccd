import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { root } from './setup.mjs'

/** A part of `src` imports only from itself and from the parts before it. */
const LAYERS =
  'error.ts options.ts math geometry weather components graph systems index.ts io library render three node cli'.split(
    ' ',
  )
/** The first layer that may import each of these, so that the core entry point pulls in none of them. */
const FIRST_USER = [
  [/^node:/, 'node'],
  [/^regl$/, 'render'],
  [/^three(\/|$)/, 'three'],
  [/^(fast-xml-parser|papaparse|yaml|apache-arrow|@gltf-transform\/)/, 'io'],
]
const IMPORT = /(?:^(?:import|export)\b[^'"`;=]*?\bfrom\s*|^import\s*|\bimport\()'([^']+)'/gm

const layerOf = (file) => LAYERS.indexOf(file.split('/')[0])
const files = readdirSync(join(root, 'src'), { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'))
const faults = []
const imports = new Map()

function checkPackage(file, name) {
  const first = FIRST_USER.find(([pattern]) => pattern.test(name))?.[1]
  if (first && layerOf(file) < LAYERS.indexOf(first))
    faults.push(`src/${file} imports ${name}, which belongs in src/${first}.`)
}

function checkLayer(file, target) {
  if (layerOf(target) > layerOf(file)) faults.push(`src/${file} imports src/${target}, from a later layer.`)
  if (file.startsWith('library/') && !target.startsWith('library/') && target !== 'index.ts') {
    faults.push(`src/${file} imports src/${target}; the library is written against src/index.ts alone.`)
  }
}

for (const file of files) {
  if (layerOf(file) < 0) faults.push(`src/${file} is in no layer.`)
  const names = [...readFileSync(join(root, 'src', file), 'utf8').matchAll(IMPORT)].map((match) => match[1])
  const targets = names.filter((name) => name.startsWith('.')).map((name) => posix.join(dirname(file), name))
  for (const name of names) checkPackage(file, name)
  for (const target of targets) checkLayer(file, target)
  imports.set(file, targets)
}

const finished = new Set()
function findCycles(file, path) {
  if (finished.has(file)) return
  if (path.includes(file)) {
    faults.push(`Import cycle: ${[...path.slice(path.indexOf(file)), file].join(' → ')}`)
    return
  }
  for (const target of imports.get(file) ?? []) findCycles(target, [...path, file])
  finished.add(file)
}
for (const file of files) findCycles(file, [])

console.log(faults.length > 0 ? faults.join('\n') : `${files.length} files keep to their layers, with no cycle.`)
process.exit(faults.length > 0 ? 1 : 0)
