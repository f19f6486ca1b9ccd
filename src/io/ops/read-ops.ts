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
import type { Report } from '../report.ts'
import { matrixOfPlacement } from './placement.ts'
import { readSceneTable } from './read-table.ts'

/** The attribute of a scene's root that holds its terrain. */
export const TERRAIN = 'scene_dimensions'

/** Reads an OPS and, once each, the files that it cites. */
export async function readOps(data: Uint8Array | string, report: Report, options: ReadOptions): Promise<Contents> {
  const { terrain, rows } = readSceneTable(data, report, options)
  const draft = createDraft('ops')
  const root = draftNode(draft, TOP, COMPONENT, 'Scene', 0, 1)
  if (terrain) draftValue(draftColumn(draft, TERRAIN), root, terrain)
  const drafts = new Map<string, Draft>()
  const objects: PlacedDraft[] = []
  let nodes = 1
  for (const { line, row } of rows) {
    const path = resolvePath(report.file, row.filePath)
    const object = drafts.get(path) ?? (await readObject(path, line, report, options))
    drafts.set(path, object)
    nodes += object.parent.length
    checkNodeCount(report.place(line), nodes)
    objects.push({ draft: object, placement: matrixOfPlacement(row), attributes: new Map(Object.entries(row)) })
  }
  const features = [...drafts.values()].flatMap(({ header }) => header.features)
  draft.header.features = [...new Map(features.map((feature) => [feature.name, feature])).values()]
  return { draft, objects }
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
