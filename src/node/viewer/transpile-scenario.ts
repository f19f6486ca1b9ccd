import { readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { extname, relative, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { createJiti, type Jiti } from 'jiti'
import { PhytomerError } from '../../error.ts'
import { fileError } from '../write-whole.ts'
import type { TranspiledModule } from './launch.ts'

const IMPORT = /\b(?:jitiImport|require)\(\s*(["'])([^"'\n]+)\1/g
const MODULE_FILE = /\.(?:[cm]?[jt]s|json)$/i
/** What jiti gives in place of the code of a module that it cannot parse. */
const SYNTAX_ERROR = /^exports\.__JITI_ERROR__ = (.*)/

/** A scenario module and all that it imports, as the files are now, ready to run in a page. The scenario comes first. */
export function transpileScenario(source: string): TranspiledModule[] {
  const jiti = createJiti(import.meta.url, { fsCache: false, moduleCache: false })
  const paths = [resolve(source)]
  const modules: TranspiledModule[] = []
  for (const path of paths) {
    const name = modules.length === 0 ? source : relative('.', path)
    const code = transpile(jiti, path, name)
    const imports: [string, number][] = []
    for (const [, , specifier] of extname(path) === '.json' ? [] : code.matchAll(IMPORT)) {
      const target = findModule(jiti, specifier, path)
      if (target && !paths.includes(target)) paths.push(target)
      if (target) imports.push([specifier, paths.indexOf(target)])
    }
    modules.push({ name, code, imports: Object.fromEntries(imports) })
  }
  return modules
}

function transpile(jiti: Jiti, path: string, name: string): string {
  let source: string
  try {
    source = readFileSync(path, 'utf8').replace(/^\uFEFF/, '')
  } catch (error) {
    throw fileError(name, 'read', error)
  }
  if (extname(path) === '.json') return `module.exports = JSON.parse(${JSON.stringify(source)})`
  const ts = /ts$/i.test(path)
  const code = jiti.transform({ source, filename: path, ts, async: true, retainLines: true, interopDefault: true })
  const failure = SYNTAX_ERROR.exec(code)
  if (!failure) return code
  const { line, message } = JSON.parse(failure[1])
  throw new PhytomerError('bad-scenario', `${name}:${line}: ${message.trim()}`)
}

/** Nothing for the package itself, of which the page has its own copy, nor for Node's modules. */
function findModule(jiti: Jiti, specifier: string, importer: string): string | undefined {
  if (/^phytomer(?:\/|$)/.test(specifier) || isBuiltin(specifier)) return undefined
  const url = jiti.esmResolve(specifier, { parentURL: pathToFileURL(importer).href, try: true })
  return url?.startsWith('file:') && MODULE_FILE.test(url) ? fileURLToPath(url) : undefined
}
