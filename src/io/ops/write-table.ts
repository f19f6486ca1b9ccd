import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { getAttributes } from '../../graph/attributes.ts'
import { IDENTITY_MATRIX } from '../../math/matrix.ts'
import { RADIANS_PER_UNIT } from '../options.ts'
import { quote } from '../report.ts'
import { itemsOf, type Subject } from '../subject.ts'
import { matrixOfPlacement, type Placement, placementOfMatrix } from './placement.ts'
import type { SceneRow } from './read-table.ts'

const TERRAIN_TITLE = '# T xMin yMin z xMax yMax flat'
const ROW_TITLE = '#sceneId plantId plantFileName x y z scale inclinationAzimut inclinationAngle stemTwist'

/** The row of an object, from the attributes of its root. Its path is empty if it has none. */
export function rowOf(world: World, root: NodeEntity, rank: number, hasGeometry: boolean): SceneRow {
  const attributes = getAttributes(world, root)
  const whole = (value: unknown, otherwise: number): number =>
    Number.isSafeInteger(value) ? (value as number) : otherwise
  const { sceneID, plantID, filePath, functional_group = '' } = attributes
  return {
    sceneID: whole(sceneID, 1),
    plantID: whole(plantID, rank),
    filePath: typeof filePath === 'string' ? filePath : '',
    ...placementOf(world, root, attributes, hasGeometry),
    functional_group: String(functional_group).trim(),
  }
}

/** The attributes say where an object stands, unless its plant has since been placed elsewhere or they are not there. */
function placementOf(
  world: World,
  root: NodeEntity,
  attributes: Record<string, unknown>,
  hasGeometry: boolean,
): Placement {
  const plant = world.nodes.plant[root]
  const actual = world.plants.placement.slice(12 * plant, 12 * plant + 12)
  const { pos, scale = 1, inclinationAzimut = 0, inclinationAngle = 0, rotation = 0 } = attributes
  const position = itemsOf(Object(pos))
  const numbers = [...position, scale, inclinationAzimut, inclinationAngle, rotation]
  if (position.length !== 3 || scale === 0 || !numbers.every(Number.isFinite)) return placementOfMatrix(actual)
  const stated = { pos: position, scale, inclinationAzimut, inclinationAngle, rotation } as Placement
  const isAt = (matrix: ArrayLike<number>): boolean => actual.every((value, at) => Math.abs(value - matrix[at]) < 1e-9)
  return !hasGeometry || isAt(IDENTITY_MATRIX) || isAt(matrixOfPlacement(stated)) ? stated : placementOfMatrix(actual)
}

/** The text of an OPS. `terrain` is two opposite corners. */
export function writeSceneTable(
  { report, options }: Subject,
  terrain: number[] | undefined,
  rows: readonly SceneRow[],
): Uint8Array {
  const lines = terrain ? [TERRAIN_TITLE, `T ${terrain.slice(0, 5).join(' ')} flat`] : []
  lines.push(ROW_TITLE)
  let group = ''
  for (const row of rows) {
    const unfit = [row.functional_group, row.filePath].find((text) => /[\t\n\r\0]/.test(text))
    if (unfit)
      throw report.error(
        'cannot-hold',
        undefined,
        `an OPS cannot hold the tab or the line break in ${quote(unfit)}. Remove it.`,
      )
    if (row.functional_group !== group) lines.push(`#[Archimed] ${row.functional_group}`.trimEnd())
    group = row.functional_group
    const angles = [row.inclinationAzimut, row.inclinationAngle, row.rotation]
    const inUnit = angles.map((angle) => angle / RADIANS_PER_UNIT[options.angleUnit ?? 'rad'])
    lines.push([row.sceneID, row.plantID, row.filePath, ...row.pos, row.scale, ...inUnit].join('\t'))
  }
  return new TextEncoder().encode(`${lines.join('\n')}\n`)
}
