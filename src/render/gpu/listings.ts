import { listOrgans, type OrganList, type Showing, showingsOf } from '../detail/organ-list.ts'
import type { Stage } from '../stage/stage.ts'
import { type Gpu, type Resource, resourceOf } from './resources.ts'
import { TexelList } from './texel-list.ts'

/** What a list of organs is for. Each use keeps its own, so that a still view lists nothing anew. */
export type ListUse = 'camera' | 'sun' | 'pick' | 'impostor'

/** A list of organs on the GPU. */
export interface Listing extends OrganList {
  readonly texels: TexelList
  readonly levels?: Int8Array
}

interface Listings extends Resource {
  /** What the lists were made of. */
  stage?: Stage
  revision: number
  readonly placements: TexelList
  readonly texels: Map<ListUse, TexelList>
  readonly latest: Map<ListUse, Listing>
}

const IDENTITY_ROWS = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]

function createListings({ regl }: Gpu): Listings {
  return {
    revision: -1,
    placements: new TexelList(regl),
    texels: new Map(),
    latest: new Map(),
    destroy() {
      for (const resource of [this.placements, ...this.texels.values()]) resource.destroy()
    },
  }
}

function listingsOf(gpu: Gpu, stage: Stage): Listings {
  const kept = resourceOf(gpu, createListings)
  if (kept.stage === stage && kept.revision === stage.lookRevision) return kept
  kept.latest.clear()
  const rows = new Float32Array(stage.originals.reduce((sum, original) => sum + original.rows.length, 12))
  rows.set(IDENTITY_ROWS)
  for (const original of stage.originals) rows.set(original.rows, 12 * (original.first + 1))
  kept.placements.write(rows)
  const { texture } = kept.placements
  Object.assign(gpu.frame, { placements: texture, placementRows: texture.height })
  return Object.assign(kept, { stage, revision: stage.lookRevision })
}

/** Lists some plants on the GPU, in place of the last list that had this use. */
export function listPlants(gpu: Gpu, stage: Stage, use: ListUse, showings: readonly Showing[]): Listing {
  const kept = listingsOf(gpu, stage)
  const list = listOrgans(stage, showings)
  const texels = kept.texels.get(use) ?? new TexelList(gpu.regl)
  kept.texels.set(use, texels)
  texels.write(list.entries)
  return { ...list, texels }
}

/** The list of a stage at some levels. It is the same object for as long as neither changes. */
export function listingAt(gpu: Gpu, stage: Stage, use: ListUse, levels: Int8Array): Listing {
  const { latest } = listingsOf(gpu, stage)
  const last = latest.get(use)
  if (last?.levels?.every((level, at) => level === levels[at])) return last
  const listing = { ...listPlants(gpu, stage, use, showingsOf(stage, levels)), levels }
  latest.set(use, listing)
  return listing
}
