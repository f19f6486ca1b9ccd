import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import type { NodeEntity } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { checkWriteOptions, type WriteOptions } from '../io/options.ts'
import { leavesFolder } from '../io/paths.ts'
import { write } from '../io/write.ts'
import type { ColorOptions } from '../render/color/color-options.ts'
import { colorsAsDrawn } from './colors-as-drawn.ts'
import { pathOf } from './load.ts'
import { existingAncestor, fileError, writeWhole } from './write-whole.ts'

/** The options of `write`, but `color` may also be what it is in a picture. */
export interface SaveOptions extends Omit<WriteOptions, 'color'>, Pick<ColorOptions, 'colormap' | 'range'> {
  /** For glTF, OBJ and PLY: an attribute, a CSS colour, or a function from a node to 0xRRGGBB. */
  color?: string | WriteOptions['color']
  /** For organs that lack the attribute. Default: grey. */
  missingColor?: ColorOptions['missingColor']
}

/**
 * Writes a node and everything under it to a file, whole or not at all. The extension chooses the format. The objects
 * of an OPS go in its folder, never outside it.
 */
export async function save(
  world: World,
  root: NodeEntity,
  path: string | URL,
  options: SaveOptions = {},
): Promise<void> {
  const { color, colormap, range, missingColor = 'gray', ...plain } = options
  const painting =
    typeof color === 'string' ? colorsAsDrawn(world, root, { color, colormap, range, missingColor }) : color
  const writing = { ...plain, color: painting }
  checkWriteOptions('save', writing)
  const name = pathOf(path)
  const files = await write(world, root, name, writing)
  if (files.size === 1) return writeWhole(name, files.get(name) as Uint8Array)
  try {
    writeTogether(dirname(name), files)
  } catch (error) {
    throw error instanceof PhytomerError ? error : fileError(name, 'write', error)
  }
}

/** Every file is complete, and every place checked, before the first file takes its place. */
function writeTogether(folder: string, files: ReadonlyMap<string, Uint8Array>): void {
  mkdirSync(folder, { recursive: true })
  for (const path of files.keys()) checkPlace(folder, path)
  const staging = mkdtempSync(join(folder, '.phytomer-'))
  try {
    const paths = [...files.keys()]
    for (const [at, bytes] of [...files.values()].entries()) writeFileSync(join(staging, String(at)), bytes)
    for (const path of paths) mkdirSync(dirname(path), { recursive: true })
    for (const [at, path] of paths.entries()) renameSync(join(staging, String(at)), path)
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

function checkPlace(folder: string, path: string): void {
  if (existsSync(path) && statSync(path).isDirectory()) throw fileError(path, 'write', { code: 'EISDIR' })
  if (!leavesFolder(relative(realpathSync(folder), realpathSync(existingAncestor(path))))) return
  throw new PhytomerError(
    'cannot-write',
    `${path}: cannot write: a link leads out of the scene's folder. Save the scene elsewhere.`,
  )
}
