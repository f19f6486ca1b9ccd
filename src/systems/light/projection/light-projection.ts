import { stateOf, type World } from '../../../components/world.ts'
import type { Sky } from '../../../weather/sky.ts'
import type { Direction } from '../../../weather/sky-sectors.ts'
import type { Receivers } from '../receivers.ts'
import { type Escaped, scatter } from '../scattering.ts'
import type { Settings } from '../settings.ts'
import { type Canvas, createCanvas } from './canvas.ts'
import { createLinks, type Links, linkExchange } from './links.ts'
import { project } from './project.ts'
import { createScene, refreshScene, type Scene } from './scene.ts'

/** What is kept for as long as the scene is still. All of it can be derived afresh from the world. */
interface Projections {
  readonly scene: Scene
  readonly canvas: Canvas
  /** The settings that the rest depends on. */
  key: string
  /** For each direction: the area on the horizontal that each receiver takes from it. */
  lit: Map<string, Float64Array>
  links: Links | undefined
}

function createProjections(world: World): Projections {
  return { scene: createScene(world), canvas: createCanvas(), key: '', lit: new Map(), links: undefined }
}

/** Fills the receivers' areas and readings from the shadows of their triangles. */
export function lightProjection(world: World, receivers: Receivers, settings: Settings, sky: Sky): Escaped | undefined {
  const kept = stateOf(world, createProjections)
  const sectors = sky.directions.slice(0, settings.sectors)
  forgetStale(world, kept, receivers, settings, sky)
  receivers.area.set(kept.scene.area.subarray(0, receivers.count))
  const links = settings.scattering ? linksOf(kept, settings, sectors) : undefined
  if (settings.variables.includes('sky_fraction')) {
    sumDirections(kept, settings, sectors, new Float64Array(sectors.length).fill(1 / sectors.length), receivers.sky)
  }
  sumDirections(kept, settings, sky.directions, sky.shares, receivers.first)
  return links && scatter(receivers, settings, linkExchange(links, receivers.area))
}

function forgetStale(world: World, kept: Projections, receivers: Receivers, settings: Settings, sky: Sky): void {
  const key = JSON.stringify([settings.tile, settings.pixel, settings.areaCorrection, settings.sectors])
  const keyBefore = kept.key
  kept.key = ''
  const isStale = refreshScene(world, kept.scene, receivers) || key !== keyBefore
  const wanted = new Set(isStale ? [] : sky.directions.map(String))
  kept.lit = new Map(Array.from(kept.lit).filter(([direction]) => wanted.has(direction)))
  if (isStale) kept.links = undefined
  kept.key = key
}

function linksOf(kept: Projections, settings: Settings, sectors: readonly Direction[]): Links {
  if (kept.links) return kept.links
  const links = createLinks(kept.scene.count)
  for (const sector of sectors) kept.lit.set(String(sector), project(kept.scene, kept.canvas, settings, sector, links))
  kept.links = links
  return links
}

function sumDirections(
  kept: Projections,
  settings: Settings,
  directions: readonly Direction[],
  shares: Float64Array,
  out: Float64Array,
): void {
  const { count, area } = kept.scene
  out.fill(0, 0, count)
  directions.forEach((direction, number) => {
    const share = shares[number]
    if (share === 0) return
    const lit = kept.lit.get(String(direction)) ?? project(kept.scene, kept.canvas, settings, direction)
    kept.lit.set(String(direction), lit)
    for (let at = 0; at < count; at++) out[at] += share * lit[at]
  })
  for (let at = 0; at < count; at++) out[at] = area[at] > 0 ? out[at] / area[at] : 0
}
