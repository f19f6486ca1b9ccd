import { Box3, Matrix4, Mesh, type Object3D, type Raycaster, Sphere, Vector3 } from 'three'
import type { Original } from '../render/stage/originals.ts'
import { createBatch, type Stage, type StagedBatch } from '../render/stage/stage.ts'
import { INSTANCE_SIZE } from '../systems/instances/buffers.ts'
import type { BatchMesh } from './batch-mesh.ts'
import { type OrganHit, type RayTarget, raycastOrgans } from './raycast-organs.ts'

/** The organs of an original that share one mesh, and an object that draws them for each copy. */
interface Part {
  batch: StagedBatch
  readonly model: BatchMesh
  readonly objects: Mesh[]
}

/** The display copies of one original. They share its buffers, and three culls each by itself. */
export class CopyMeshes {
  readonly #space: Object3D
  readonly #createModel: (batch: StagedBatch) => BatchMesh
  readonly #parts = new Map<number, Part>()
  #original?: Original
  #matrices: Matrix4[] = []

  constructor(space: Object3D, createModel: (batch: StagedBatch) => BatchMesh) {
    this.#space = space
    this.#createModel = createModel
  }

  /** Takes in the stage's latest revision. With no original it frees everything. */
  update({ batches, revision }: Stage, original?: Original): void {
    this.#original = original
    this.#matrices = Array.from(original?.nodes ?? [], (_, copy) => matrixOf(original as Original, copy))
    const gone = new Map(this.#parts)
    for (const source of original ? batches : []) {
      const part = this.#parts.get(source.key)
      const batch = gatherOrgans(source, original as Original, revision, part?.batch)
      if (batch.count === 0) continue
      gone.delete(source.key)
      this.#show(part ?? { batch, model: this.#createModel(batch), objects: [] }, batch, revision)
    }
    for (const [key, { model, objects }] of gone) {
      removeAll(this.#space, objects)
      model.dispose()
      this.#parts.delete(key)
    }
  }

  /** Every object that it draws with. */
  objects(): Mesh[] {
    return [...this.#parts.values()].flatMap(({ objects }) => objects)
  }

  raycast(target: RayTarget, raycaster: Raycaster): OrganHit[] {
    const { nodes, ids, centre, radius } = this.#original as Original
    const stage = { ...target.stage, batches: Array.from(this.#parts.values(), ({ batch }) => batch) }
    const [ball, middle, matrixWorld] = [new Sphere(), new Vector3(...centre), new Matrix4()]
    return this.#matrices.flatMap((matrix, at) => {
      matrixWorld.multiplyMatrices(target.matrixWorld, matrix)
      if (!raycaster.ray.intersectsSphere(ball.set(middle, radius).applyMatrix4(matrixWorld))) return []
      const copy = { node: nodes[at], id: ids[at] }
      return raycastOrgans({ ...target, stage, matrixWorld }, raycaster).map((hit) => ({ ...hit, copy }))
    })
  }

  #show(part: Part, batch: StagedBatch, revision: number): void {
    const { centre, reach, halfHeight } = this.#original as Original
    const { model, objects } = Object.assign(part, { batch })
    const size = new Vector3(reach, reach, halfHeight).multiplyScalar(2)
    model.update(batch, revision, new Box3().setFromCenterAndSize(new Vector3(...centre), size))
    this.#parts.set(batch.key, part)
    removeAll(this.#space, objects.splice(this.#matrices.length))
    const { name, geometry, material, customDepthMaterial, customDistanceMaterial, raycast } = model.object
    for (const [copy, matrix] of this.#matrices.entries()) {
      if (copy === objects.length) {
        const shared = { name, customDepthMaterial, customDistanceMaterial, raycast, matrixAutoUpdate: false }
        objects.push(Object.assign(new Mesh(geometry, material), shared))
        this.#space.add(objects[copy])
      }
      Object.assign(objects[copy], { geometry, matrix, matrixWorldNeedsUpdate: true })
    }
  }
}

/** From the last, since three shifts down every child that follows one that goes. */
function removeAll(space: Object3D, objects: readonly Object3D[]): void {
  for (const object of objects.toReversed()) space.remove(object)
}

function matrixOf({ rows }: Original, copy: number): Matrix4 {
  return new Matrix4().fromArray([...rows.subarray(12 * copy, 12 * copy + 12), 0, 0, 0, 1]).transpose()
}

/** An original's organs in a batch, as a batch of their own. It keeps the arrays of `old` if they have room. */
function gatherOrgans(source: StagedBatch, { plants }: Original, revision: number, old?: StagedBatch): StagedBatch {
  const slots: number[] = []
  for (let slot = 0; slot < source.count && source.mesh.triangles.length > 0; slot++) {
    if (plants.includes(source.feet[4 * slot + 3])) slots.push(slot)
  }
  const batch = old && old.nodes.length >= slots.length ? old : createBatch(source.key, source.mesh, slots.length)
  const gather = <List extends Float32Array | Int32Array | Uint8Array>(from: List, to: List, size: number): List => {
    for (const [at, slot] of slots.entries()) to.set(from.subarray(size * slot, size * (slot + 1)), size * at)
    return to
  }
  const gatherBytes = (from: Uint8Array | undefined, size: number): Uint8Array | undefined =>
    from && gather(from, new Uint8Array(size * slots.length), size)
  gather(source.data, batch.data, INSTANCE_SIZE)
  gather(source.nodes, batch.nodes, 1)
  gather(source.ids, batch.ids, 1)
  batch.pageRevisions.fill(revision)
  batch.previousRevisions.fill(revision)
  const { previous, hasTranslucent } = source
  return Object.assign(batch, {
    count: slots.length,
    previous: previous && gather(previous, batch.previous ?? new Float32Array(batch.data.length), INSTANCE_SIZE),
    colors: gatherBytes(source.colors, 4),
    vertexColors: gatherBytes(source.vertexColors, (4 * source.mesh.positions.length) / 3),
    colorRevision: revision,
    hasTranslucent,
  })
}
