import { type Box3, type Material, Mesh, Sphere, Vector2 } from 'three'
import type { StagedBatch } from '../render/stage/stage.ts'
import { OrganGeometry } from './organ-geometry.ts'
import { createOrganMaterials, type MaterialMaker, type Uniforms } from './organ-materials.ts'
import { VERTEX_COLOR_COLUMNS } from './organ-shader.ts'
import { type TextureUniform, writeTexelRows } from './texel-rows.ts'

/** Draws the organs that share one mesh, in one call. */
export interface BatchMesh {
  readonly object: Mesh<OrganGeometry, Material>
  /** Takes in the stage's latest revision. */
  update(batch: StagedBatch, revision: number, box: Box3): void
  dispose(): void
}

export function createBatchMesh(first: StagedBatch, shared: Uniforms, make?: MaterialMaker): BatchMesh {
  const { min, max } = first.mesh.bounds
  const organVertexColors: TextureUniform = { value: null }
  const uniforms = {
    ...shared,
    organExtent: { value: new Vector2(min[0], max[0] - min[0]) },
    organIsPainted: { value: false },
    organColoredVertices: { value: 0 },
    organVertexColors,
  }
  const { surface, depth, distance } = createOrganMaterials(first.mesh, uniforms, make)
  const isTransparent = surface.transparent
  const object = new Mesh(new OrganGeometry(first), surface)
  object.name = first.mesh.name
  object.customDepthMaterial = depth
  object.customDistanceMaterial = distance
  // three would test the bare mesh. The parent tests the organs.
  object.raycast = () => {}

  function paint({ mesh, colors, vertexColors, hasTranslucent }: StagedBatch): void {
    uniforms.organIsPainted.value = colors !== undefined
    uniforms.organColoredVertices.value = vertexColors ? mesh.positions.length / 3 : 0
    if (vertexColors) writeTexelRows(organVertexColors, vertexColors, VERTEX_COLOR_COLUMNS)
    const transparent = colors ? hasTranslucent : isTransparent
    if (transparent !== surface.transparent) Object.assign(surface, { transparent, needsUpdate: true })
  }

  let paintedRevision: number | undefined
  return {
    object,
    update(batch, revision, box) {
      if (object.geometry.holds(batch)) object.geometry.markChanges(batch, revision)
      else {
        object.geometry.dispose()
        object.geometry = new OrganGeometry(batch)
      }
      object.geometry.instanceCount = batch.count
      object.geometry.boundingBox = box
      object.geometry.boundingSphere = box.getBoundingSphere(new Sphere())
      if (paintedRevision !== batch.colorRevision) paint(batch)
      paintedRevision = batch.colorRevision
    },
    dispose() {
      object.removeFromParent()
      for (const resource of [object.geometry, surface, depth, distance, organVertexColors.value]) resource?.dispose()
    },
  }
}
