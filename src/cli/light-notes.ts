import { boundsOf, type NodeEntity, type Warning, type World } from '../index.ts'
import { plotOf } from '../systems/stand/stand.ts'

/** No crown overhangs its plot by so much. Centimetres that are read as metres do. */
const MOST_OVERHANG = 20

/** Warns of a scene that is far wider than the plot that its file states. */
export function checkExtent(source: string, world: World, root: NodeEntity): Warning[] {
  const [plot, bounds] = [plotOf(world, root), boundsOf(world, root)]
  if (!plot || !bounds) return []
  const side = Math.max(plot[2] - plot[0], plot[3] - plot[1])
  const extent = Math.max(bounds.max[0] - bounds.min[0], bounds.max[1] - bounds.min[1])
  if (!(side > 0 && extent > MOST_OVERHANG * side)) return []
  const message =
    `${source}: the scene is ${round(extent)} m across, and its plot ${round(side)} m. ` +
    "If it has ARCHIMED's GWA files, which are in centimetres, give --gwa-unit cm."
  return [{ code: 'scene-wider-than-plot', message }]
}

/** Means over the rows of weather that were lit. */
export interface LightTotals {
  organs: number
  rows: number
  /** W. */
  PAR: number
  NIR: number
  /** W of PAR on the plot, if it is periodic. */
  incident?: number
}

/** What `phytomer light` prints. */
export function summarise({ organs, rows, PAR, NIR, incident }: LightTotals): string {
  const subject = organs === 1 ? '1 organ absorbs' : `${organs} organs absorb`
  const over = rows > 1 ? `, as a mean of ${rows} rows of weather` : ''
  const share = incident ? `\nThat is ${((100 * PAR) / incident).toFixed(1)} % of the PAR that falls on the plot` : ''
  return `${subject} ${round(PAR)} W of PAR and ${round(NIR)} W of NIR${over}${share}`
}

const round = (value: number): number => Number(value.toPrecision(5))
