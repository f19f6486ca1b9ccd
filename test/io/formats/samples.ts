import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { createWorld } from 'phytomer'
import { read, write } from 'phytomer/io'

export const samplePath = (name) => fileURLToPath(new URL(`./samples/${name}`, import.meta.url))
export const sample = (name) => readFileSync(samplePath(name), 'utf8')

/** Reads a file into a new world. The files that it cites are samples. */
export async function open(name, data = sample(name), options = {}) {
  const world = createWorld()
  const warnings = []
  const onWarning = ({ message }) => warnings.push(message)
  const readFile = (path) => (['sprig.opf', 'slab.gwa'].includes(path) ? sample(path) : undefined)
  return { world, root: await read(world, name, data, { readFile, onWarning, ...options }), warnings }
}

/** Writes a tree and reads it back. `lost` is what the writer warned of. */
export async function roundTrip({ world, root }, name, options = {}) {
  const lost = []
  const files = await write(world, root, name, { onWarning: ({ message }) => lost.push(message), ...options })
  const { gwaUnit, angleUnit } = options
  const back = await open(name, files.get(name), { gwaUnit, angleUnit, readFile: (path) => files.get(path) })
  return { ...back, lost, files, text: new TextDecoder().decode(files.get(name)) }
}

/** An MTG with P, U and E at scales 1 to 3, whose body starts on line 9 if it has no features. `→` is a tab. */
export function mtg(body, features = {}) {
  const declared = Object.entries(features).map(([name, type]) => `${name}→${type}\n`)
  const title = ['ENTITY-CODE', '', '', ...Object.keys(features)].join('→')
  const text = `CODE: FORM-A\nCLASSES:\nP 1\nU 2\nE 3\nFEATURES:\n${declared.join('')}MTG:\n${title}\n${body}\n`
  return text.replaceAll('→', '\t')
}
