import type { NodeEntity } from '../components/nodes.ts'
import { checkNode, type World } from '../components/world.ts'
import { PhytomerError, type Warning } from '../error.ts'
import { SOURCE_ID } from './draft.ts'
import { writeGlb, writeGltf } from './gltf/write-gltf.ts'
import { writeGwa } from './gwa/write-gwa.ts'
import { listExported, type MeshExportOptions } from './meshes/organs.ts'
import { writeMtg } from './mtg/write-mtg.ts'
import { writeObj } from './obj/write-obj.ts'
import { writeOpf } from './opf/write-opf.ts'
import { writeOps } from './ops/write-ops.ts'
import { checkWriteOptions, type WriteOptions } from './options.ts'
import { extensionOf } from './paths.ts'
import { writePly } from './ply/write-ply.ts'
import { listNames, Report } from './report.ts'
import {
  forEachValue,
  type Subject,
  warnOfLoss,
  warnOfLostCopies,
  warnOfLostMeshes,
  warnOfLostNotes,
} from './subject.ts'
import { writeArrow } from './tables/arrow.ts'
import { writeCsv } from './tables/csv.ts'
import { sceneTable } from './tables/scene-table.ts'

type Written = Uint8Array | Map<string, Uint8Array>

interface Writer {
  write(subject: Subject): Written | Promise<Written>
  /** Whether the format holds meshes and little else. */
  readonly needsGeometry?: boolean
  /** Whether it can give each organ a colour. */
  readonly takesColor?: boolean
  /** Whether it writes display copies, or else warns of them itself. */
  readonly seesCopies?: boolean
}

type MeshExport = (
  world: World,
  root: NodeEntity,
  options: MeshExportOptions,
  baked?: boolean,
) => Written | Promise<Written>

function meshWriter(format: string, exportMeshes: MeshExport): Writer {
  return {
    needsGeometry: true,
    takesColor: true,
    seesCopies: true,
    async write(subject) {
      const { world, nodes, report, options } = subject
      const onWarning = ({ code, message }: Warning): void => report.warn(code, undefined, message)
      const written = await exportMeshes(world, nodes[0], { onWarning, color: options.color }, options.baked)
      const names = new Set<string>()
      for (const node of nodes) forEachValue(subject, node, (_, { name }) => names.add(name))
      names.delete(SOURCE_ID)
      warnOfLoss(subject, format, 'topology', nodes.length > 1 ? ['links', 'scales'] : [])
      warnOfLoss(subject, format, 'attributes', names)
      warnOfLostNotes(subject, format)
      return written
    },
  }
}

function tableWriter(encode: typeof writeCsv | typeof writeArrow): Writer {
  return {
    write(subject) {
      warnOfLostMeshes(subject, 'A table')
      warnOfLostNotes(subject, 'A table')
      return encode(sceneTable(subject.world, subject.nodes[0]))
    },
  }
}

const WRITERS: ReadonlyMap<string, Writer> = new Map<string, Writer>([
  ['.mtg', { write: writeMtg }],
  ['.opf', { write: writeOpf }],
  ['.ops', { write: writeOps, seesCopies: true }],
  ['.gwa', { write: writeGwa, needsGeometry: true }],
  ['.glb', meshWriter('A GLB', (world, root, options, baked) => writeGlb(world, root, { ...options, baked }))],
  ['.gltf', meshWriter('A glTF', (world, root, options, baked) => writeGltf(world, root, { ...options, baked }))],
  ['.obj', meshWriter('An OBJ', writeObj)],
  ['.ply', meshWriter('A PLY', writePly)],
  ['.csv', tableWriter(writeCsv)],
  ['.arrow', tableWriter(writeArrow)],
])

/** @internal The extensions that `write` and `save` know, in lower case and with their point. */
export const WRITABLE_EXTENSIONS: readonly string[] = [...WRITERS.keys()]

/** @internal Refuses a name whose extension no writer has. */
export function writerFor(name: string): Writer {
  const writer = WRITERS.get(extensionOf(name))
  if (writer) return writer
  const known = listNames(WRITABLE_EXTENSIONS)
  throw new PhytomerError(
    'unknown-format',
    `${name}: its extension is not one that can be written. Those are ${known}.`,
  )
}

/**
 * Writes a node and everything under it in the format that the extension of `name` chooses. Gives the bytes of each
 * file by its path: `name` alone, except that the objects of an OPS come before it.
 */
export async function write(
  world: World,
  root: NodeEntity,
  name: string,
  options: WriteOptions = {},
): Promise<Map<string, Uint8Array>> {
  checkNode(world, root)
  checkWriteOptions('write', options)
  if (typeof name !== 'string')
    throw new PhytomerError('bad-argument', "write takes a world, a node, and a file's name.")
  const writer = writerFor(name)
  if (options.color && !writer.takesColor) {
    throw new PhytomerError(
      'bad-option',
      `${name}: its format has no colour for each organ. Use .glb, .gltf, .obj or .ply.`,
    )
  }
  const report = new Report(name, options.onWarning)
  const subject = { world, nodes: listExported(world, root), report, options }
  const written = await writer.write(subject)
  if (!writer.seesCopies) warnOfLostCopies(subject)
  report.finish()
  return written instanceof Map ? written : new Map([[name, written]])
}
