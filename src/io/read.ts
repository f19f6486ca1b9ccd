import { COMPONENT, type NodeEntity } from '../components/nodes.ts'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { commit } from './commit.ts'
import { type Contents, createDraft, type Draft, draftMeshInPlace, draftNode, TOP } from './draft.ts'
import { readGltf } from './gltf/read-gltf.ts'
import { readGwa } from './gwa/read-gwa.ts'
import { checkSize } from './limits.ts'
import { readMtg } from './mtg/read-mtg.ts'
import { readObj } from './obj/read-obj.ts'
import { readOpf } from './opf/read-opf.ts'
import { readOps } from './ops/read-ops.ts'
import { checkReadOptions, type ReadOptions } from './options.ts'
import { extensionOf } from './paths.ts'
import { readPly } from './ply/read-ply.ts'
import { renameAttributes } from './rename.ts'
import { listNames, Report } from './report.ts'
import { readWorkbook } from './workbook/read-workbook.ts'

type Reader = (data: Uint8Array | string, report: Report, options: ReadOptions) => Draft | Promise<Draft | Contents>

/** A mesh file becomes a tree of one node. */
function meshReader(readMesh: typeof readObj | typeof readGltf): Reader {
  return async (data, { file }) => {
    const draft = createDraft(extensionOf(file).slice(1))
    draftMeshInPlace(draft, draftNode(draft, TOP, COMPONENT, 'Mesh', 1, 1), await readMesh(data, { file }))
    return draft
  }
}

const READERS: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ['.mtg', readMtg],
  ['.xlsx', readWorkbook],
  ['.xlsm', readWorkbook],
  ['.opf', readOpf],
  ['.ops', readOps],
  ['.gwa', readGwa],
  ['.obj', meshReader(readObj)],
  ['.ply', meshReader(readPly)],
  ['.glb', meshReader(readGltf)],
  ['.gltf', meshReader(readGltf)],
])

/** @internal What a spreadsheet calls a sheet that it saves as text. */
export const SAVED_SHEETS = ['.txt', '.tsv', '.csv']

/**
 * Reads a file's bytes or text into a new tree of the world, and gives its root. The extension of `name` chooses the
 * format. A file that is refused leaves the world as it was.
 */
export async function read(
  world: World,
  name: string,
  data: Uint8Array | string,
  options: ReadOptions = {},
): Promise<NodeEntity> {
  checkReadOptions('read', options)
  if (typeof name !== 'string' || (typeof data !== 'string' && !ArrayBuffer.isView(data))) {
    throw new PhytomerError(
      'bad-argument',
      "read takes a world, a file's name, and its content as a Uint8Array or a string.",
    )
  }
  const report = new Report(name, options.onWarning)
  const extension = extensionOf(name)
  const reader = SAVED_SHEETS.includes(extension) ? readMtg : READERS.get(extension)
  if (!reader) {
    throw report.error(
      'unknown-format',
      undefined,
      `its extension is not one that can be read. Those are ${listNames(READERS.keys())}.`,
    )
  }
  checkSize(name, data.length)
  const result = await reader(data, report, options)
  const contents = 'draft' in result ? result : { draft: result }
  renameAttributes(contents, options.rename ?? {}, report)
  report.finish()
  return commit(world, contents, name)
}
