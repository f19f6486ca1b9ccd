import { COMPONENT } from '../../components/nodes.ts'
import { PhytomerError } from '../../error.ts'
import {
  type Contents,
  createDraft,
  type Draft,
  draftColumn,
  draftNode,
  draftValue,
  type PlacedDraft,
  TOP,
} from '../draft.ts'
import { readGwa } from '../gwa/read-gwa.ts'
import { checkNodeCount } from '../limits.ts'
import { readOpf } from '../opf/read-opf.ts'
import type { ReadOptions } from '../options.ts'
import { extensionOf, resolvePath } from '../paths.ts'
import { listNames, type Report } from '../report.ts'
import { matrixOfPlacement } from './placement.ts'
import { readSceneTable, type SceneRow } from './read-table.ts'

/** The attribute of a scene's root that holds its terrain. */
export const TERRAIN = 'scene_dimensions'

/** A scene of more nodes than this is slow to open with every object in full. */
const MOST_NODES_IN_FULL = 200_000

/** Reads an OPS and, once each, the files that it cites. */
export async function readOps(data: Uint8Array | string, report: Report, options: ReadOptions): Promise<Contents> {
  const { terrain, rows } = readSceneTable(data, report, options)
  const draft = createDraft('ops')
  const root = draftNode(draft, TOP, COMPONENT, 'Scene', 0, 1)
  if (terrain) draftValue(draftColumn(draft, TERRAIN), root, terrain)
  const drafts = new Map<string, Draft>()
  const cited: Draft[] = []
  for (const { line, row } of rows) {
    const path = resolvePath(report.file, row.filePath)
    const object = drafts.get(path) ?? (await readObject(path, line, report, options))
    if (!drafts.has(path)) warnOfReplaced(object, row, line, report)
    drafts.set(path, object)
    cited.push(object)
  }
  const areCopies = chooseCopies(cited, report, options)
  let nodes = 1
  const objects = rows.map(({ line, row }, at): PlacedDraft => {
    nodes += areCopies[at] ? 1 : cited[at].parent.length
    checkNodeCount(report.place(line), nodes)
    const attributes = new Map(Object.entries(row))
    return { draft: cited[at], placement: matrixOfPlacement(row), attributes, isCopy: areCopies[at] }
  })
  const features = [...drafts.values()].flatMap(({ header }) => header.features)
  draft.header.features = [...new Map(features.map((feature) => [feature.name, feature])).values()]
  return { draft, objects }
}

function warnOfReplaced({ columns }: Draft, row: SceneRow, line: number, report: Report): void {
  const names = Object.keys(row).filter((name) => columns.get(name)?.nodes.includes(0))
  if (names.length === 0) return
  report.warn('duplicate-name', line, `this row replaces attributes that its object's root has: ${listNames(names)}.`)
}

/** For each row, whether it becomes a display copy. An object with no meshes has nothing to show, and stays whole. */
function chooseCopies(cited: readonly Draft[], report: Report, { copies }: ReadOptions): boolean[] {
  const nodes = cited.reduce((sum, { parent }) => sum + parent.length, 0)
  const areWanted = copies === true || (copies === 'auto' && nodes > MOST_NODES_IN_FULL)
  const seen = new Set<Draft>()
  const areCopies = cited.map(
    (draft) => areWanted && draft.organs.nodes.length > 0 && seen.size === seen.add(draft).size,
  )
  const count = areCopies.filter(Boolean).length
  if (copies === 'auto' && count > 0) {
    const message = `${count} of its ${cited.length} objects repeat a file, and are shown as display copies of the first.`
    report.warn('display-copies', undefined, message)
  }
  return areCopies
}

async function readObject(path: string, line: number, report: Report, options: ReadOptions): Promise<Draft> {
  if (options.objects === false) {
    const placeholder = createDraft('ops')
    draftNode(placeholder, TOP, COMPONENT, 'Object', 1, 1)
    return placeholder
  }
  let data: Uint8Array | string | undefined
  try {
    data = await options.readFile?.(path)
  } catch (error) {
    throw error instanceof PhytomerError ? report.error(error.code, line, error.message) : error
  }
  if (data === undefined) {
    throw report.error(
      'missing-file',
      line,
      `the scene needs ${JSON.stringify(path)}, which is missing. Put it with the scene, or correct the row.`,
    )
  }
  const reader = extensionOf(path) === '.gwa' ? readGwa : readOpf
  return report.about(path, (objectReport) => reader(data, objectReport, options))
}
