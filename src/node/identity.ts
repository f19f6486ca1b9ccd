import { createHash } from 'node:crypto'
import { readFileSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { PhytomerError } from '../error.ts'
import { speciesNamed } from './load-scenario.ts'
import { fileError } from './write-whole.ts'

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.{1,2}\/[^'"\n]*)['"]/g
const LOADED_FILE = /\bload(?:Weather)?\s*\([^)'"`]*['"`]([^'"`\n]+)['"`]/g
const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.json', '/index.ts', '/index.js']

/** A short name for some contents, which differs if they do. */
export function digest(contents: string | Uint8Array): string {
  return createHash('sha256').update(contents).digest('hex').slice(0, 20)
}

/** What tells the scenarios of sweeps apart: the version of Phytomer, and the name of a species or `digestModule`. */
export function identify(source: string): string {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  return digest(`${version} ${speciesNamed(source) ?? digestModule(source)}`)
}

export function changedScenario(source: string): PhytomerError {
  const message = `${source} has changed since this command started. Start the command again.`
  return new PhytomerError('changed-scenario', message)
}

/**
 * A digest of a module, of the modules that it imports by a relative path, and of the files that they name in `load`
 * or `loadWeather`, wherever they all lie. Checkpoints hold it, so it must not change from release to release.
 */
export function digestModule(source: string): string | undefined {
  if (speciesNamed(source)) return undefined
  const parts: string[] = []
  for (const path of listModules(source)) {
    const text = readText(path)
    parts.push(digest(text))
    for (const [, name] of text.matchAll(LOADED_FILE)) {
      const found = [resolve(name), resolve(dirname(path), name)].find(isFile)
      if (found) parts.push(digest(readText(found)))
    }
  }
  return digest(parts.join(' '))
}

/** The paths of a module and of all that it imports by a relative path. A built-in species has none. */
export function listModules(source: string): string[] {
  const modules = new Set(speciesNamed(source) ? [] : [resolve(source)])
  for (const path of modules) {
    for (const [, name] of readText(path).matchAll(RELATIVE_IMPORT)) {
      const stem = resolve(dirname(path), name)
      const found = [...ENDINGS.map((ending) => stem + ending), stem.replace(/js$/, 'ts')].find(isFile)
      if (found) modules.add(found)
    }
  }
  return [...modules]
}

/** Git on Windows changes the ends of lines. Latin-1 keeps every other byte apart. */
function readText(path: string): string {
  try {
    return readFileSync(path, 'latin1').replaceAll('\r\n', '\n')
  } catch (error) {
    throw fileError(path, 'read', error)
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}
