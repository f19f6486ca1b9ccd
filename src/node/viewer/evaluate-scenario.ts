// This file runs in the viewer's worker as well as in Node, so it imports nothing of Node's.
import * as core from '../../index.ts'
import * as io from '../../io/index.ts'
import * as library from '../../library/index.ts'
import type { TranspiledModule } from './launch.ts'

/** Gives the bytes of a file, by the path that a scenario or a scene uses for it. */
export type FileReader = (path: string) => Promise<Uint8Array>

interface Instance {
  readonly module: { exports: unknown }
  finished?: Promise<void>
}

const { PhytomerError } = core

/** Runs a transpiled scenario module against this copy of the package, and gives its default export. */
export async function evaluateScenario(
  modules: readonly TranspiledModule[],
  readFile: FileReader,
): Promise<core.Scenario | core.SpeciesDefinition> {
  const packages = new Map<string, object>([
    ['phytomer', core],
    ['phytomer/io', io],
    ['phytomer/library', library],
    ['phytomer/node', filesThrough(readFile)],
  ])
  const instances = new Map<TranspiledModule, Instance>()

  function start(source: TranspiledModule): Instance {
    const instance: Instance = { module: { exports: {} } }
    instances.set(source, instance)
    // A module that has begun is not waited for again, which is what lets two import each other.
    const open = (specifier: string): Instance => {
      if (packages.has(specifier)) return { module: { exports: packages.get(specifier) } }
      if (!Object.hasOwn(source.imports, specifier)) throw missingModule(specifier)
      const target = modules[source.imports[specifier]]
      const begun = instances.get(target)
      return begun ? { module: begun.module } : start(target)
    }
    const require = (specifier: string): unknown => open(specifier).module.exports
    const load = (specifier: string): Promise<unknown> => exportsOf(open(specifier))
    instance.finished = compile(source)(instance.module.exports, instance.module, require, load, { env: {} })
    return instance
  }

  const exported = (await exportsOf(start(modules[0]))) as { default?: core.Scenario }
  return exported.default ?? (exported as core.Scenario)
}

async function exportsOf({ module, finished }: Instance): Promise<unknown> {
  await finished
  return module.exports
}

/** The code starts on the wrapper's line, so that a stack trace has the lines of the user's file. */
function compile({ name, code }: TranspiledModule): (...scope: unknown[]) => Promise<void> {
  const wrapped = `(async function (exports, module, require, jitiImport, process) {${code}\n})`
  // biome-ignore lint/security/noGlobalEval: running the user's own scenario is the purpose
  return globalThis.eval(`${wrapped}\n//# sourceURL=scenario:${encodeURIComponent(name)}`)
}

function missingModule(specifier: string): Error {
  return new PhytomerError(
    'bad-scenario',
    `"${specifier}" cannot be imported in the viewer, which runs the scenario in a browser. Check the name. ` +
      "In place of Node's own modules, use load and loadWeather of phytomer/node, with a path or " +
      "new URL('./file', import.meta.url).",
  )
}

/** `phytomer/node` for a scenario that has no disk. */
function filesThrough(readFile: FileReader): object {
  const refuse = (name: string) => (): never => {
    throw new PhytomerError(
      'bad-scenario',
      `${name} cannot write files from the viewer. Use its Save buttons, or phytomer run.`,
    )
  }
  return {
    async load(world: core.World, path: string | URL, options: io.ReadOptions = {}): Promise<core.NodeEntity> {
      return io.read(world, pathOf(path), await readFile(pathOf(path)), { readFile, ...options })
    },
    async loadWeather(path: string | URL, options: io.ReadWeatherOptions = {}): Promise<core.Weather> {
      return io.readWeather(await readFile(pathOf(path)), { file: pathOf(path), ...options })
    },
    save: refuse('save'),
    renderImage: refuse('renderImage'),
  }
}

function pathOf(path: string | URL): string {
  return path instanceof URL ? decodeURIComponent(path.pathname).replace(/^\/(?=[A-Za-z]:)/, '') : path
}
