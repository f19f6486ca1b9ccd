import { readFile, stat } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import type { NodeEntity } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkSize } from '../io/limits.ts'
import { checkReadOptions, type ReadOptions } from '../io/options.ts'
import { read } from '../io/read.ts'
import { type ReadWeatherOptions, readWeather } from '../io/weather/read-weather.ts'
import type { Weather } from '../weather/table.ts'
import { fileError } from './write-whole.ts'

/**
 * Reads a file into a new tree of the world, and gives its root. The extension chooses the format. A file that is
 * refused leaves the world as it was.
 */
export async function load(world: World, path: string | URL, options: ReadOptions = {}): Promise<NodeEntity> {
  checkReadOptions('load', options)
  const name = pathOf(path)
  return read(world, name, await readBytes(name), { ...options, readFile: options.readFile ?? readBytes })
}

/** Reads a weather CSV. Whatever was odd but readable is in the result's `warnings`. */
export async function loadWeather(path: string | URL, options: ReadWeatherOptions = {}): Promise<Weather> {
  const file = pathOf(path)
  return readWeather(await readBytes(file), { file, ...options })
}

/** @internal */
export function pathOf(path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path)
  if (typeof path === 'string') return path
  throw new PhytomerError('bad-argument', `${String(path)} is not a path. Give a string or a file: URL.`)
}

/** @internal A file's bytes. Its size is checked first, and a device, which may never end, is refused. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const fail = (error: unknown): never => {
    throw fileError(path, 'read', error)
  }
  const status = await stat(path).catch(fail)
  if (!status.isFile() && !status.isDirectory()) {
    throw new PhytomerError('cannot-read', `${path}: cannot read: it is not an ordinary file.`)
  }
  checkSize(path, status.size)
  return readFile(path).catch(fail)
}
