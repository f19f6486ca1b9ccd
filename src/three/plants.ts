import { Box3, Group, type Intersection, type Object3D, type Raycaster } from 'three'
import type { World } from '../components/world.ts'
import { PhytomerError } from '../error.ts'
import { CURVE_SAMPLES, CURVE_SIZE } from '../geometry/organ-shape.ts'
import { idOf, isNode } from '../graph/fields.ts'
import { badValue } from '../math/arguments.ts'
import { checkOptions, choose } from '../options.ts'
import { CURVES_PER_ROW } from '../render/shaders/organ-shape.ts'
import { SNAPSHOT_OPTIONS, type SnapshotOptions } from '../render/snapshot/take-snapshot.ts'
import { createStage, type StagedBatch } from '../render/stage/stage.ts'
import { stepClockOf } from '../systems/advance.ts'
import { type BatchMesh, createBatchMesh } from './batch-mesh.ts'
import { CopyMeshes } from './copy-meshes.ts'
import { followWorld, isSameMoment, type Moment, momentOf } from './follow-world.ts'
import type { MaterialMaker } from './organ-materials.ts'
import { type OrganHit, raycastOrgans } from './raycast-organs.ts'
import { type TextureUniform, writeTexelRows } from './texel-rows.ts'

/** Which organs `createPlants` shows, with what materials, and which way is up. */
export interface PlantsOptions extends SnapshotOptions {
  /** The scene's vertical. With `y`, the default, the world's (x, y, z) is the scene's (x, z, −y). */
  up?: 'y' | 'z'
  /** Blends between the steps that `advance` runs. Default: true. */
  smooth?: boolean
  /** Materials of your own, which are copied. Default: a `MeshStandardMaterial` like each mesh's material. */
  material?: MaterialMaker
}

/** A world's plants as one object of a three.js scene. It catches up with the world whenever the scene is rendered. */
export interface Plants extends Group {
  /** A child in the world's own coordinates, with z up: for converting points, and for markers of your own. */
  readonly space: Object3D
  /** Changes the colours or the choice of organs that are given, keeps the others, and reads attributes afresh. */
  set(options: SnapshotOptions): void
  /** The nearest organ along a ray. */
  pick(raycaster: Raycaster): OrganHit | undefined
  /** Frees everything that it made, and shows nothing from then on. The world is left as it is. */
  dispose(): void
}

/** Radians about x. */
const TILTS = { y: -Math.PI / 2, z: 0 }

/** Makes an object that shows a world in a scene drawn by three's `WebGLRenderer`. It casts and receives shadows. */
export function createPlants(world: World, options: PlantsOptions = {}): Plants {
  if (!world?.nodeTag) throw badValue('createPlants', 'the world', world, "what phytomer's createWorld returns")
  checkOptions('createPlants', options, [...SNAPSHOT_OPTIONS, 'up', 'smooth', 'material'])
  const { smooth = true, material } = options
  if (typeof smooth !== 'boolean') throw badValue('createPlants', 'smooth', smooth, 'true or false')
  if (material !== undefined && typeof material !== 'function') {
    throw badValue('createPlants', 'material', material, 'a function that returns a material')
  }
  return new PlantsGroup(world, options)
}

class PlantsGroup extends Group implements Plants {
  readonly space = new Group()
  readonly #world: World
  readonly #smooth: boolean
  readonly #material?: MaterialMaker
  readonly #meshes = new Map<number, BatchMesh>()
  /** One for each original of the stage. */
  readonly #copies: CopyMeshes[] = []
  readonly #uniforms = { organBlend: { value: 1 }, organCurves: { value: null } as TextureUniform }
  #look: SnapshotOptions = {}
  #rootId?: number
  #stage = createStage()
  #moment?: Moment
  #box = new Box3()
  #curveCount = 0
  #isDisposed = false

  constructor(world: World, { up = 'y', smooth = true, material, ...look }: PlantsOptions) {
    super()
    this.#world = world
    this.#smooth = smooth
    this.#material = material
    this.name = 'Plants'
    this.castShadow = true
    this.receiveShadow = true
    this.space.rotation.x = choose('up axis', up, TILTS)
    this.add(this.space)
    this.set(look)
  }

  set(options: SnapshotOptions): void {
    if (this.#isDisposed) throw new PhytomerError('disposed', 'These plants have been disposed of. Create others.')
    checkOptions('set', options, SNAPSHOT_OPTIONS)
    const rootId = options.root === undefined ? this.#rootId : idOf(this.#world, options.root)
    this.#show({ ...this.#look, ...options }, rootId, momentOf(this.#world))
  }

  pick(raycaster: Raycaster): OrganHit | undefined {
    return this.#hits(raycaster).sort((a, b) => a.distance - b.distance)[0]
  }

  override raycast(raycaster: Raycaster, intersects: Intersection[]): void {
    for (const hit of this.#hits(raycaster)) intersects.push(hit)
  }

  override updateMatrixWorld(force?: boolean): void {
    this.#catchUp()
    super.updateMatrixWorld(force)
  }

  override updateWorldMatrix(...reach: Parameters<Group['updateWorldMatrix']>): void {
    this.#catchUp()
    super.updateWorldMatrix(...reach)
  }

  /** The copy follows the same world. */
  override clone(): this {
    const copy = new PlantsGroup(this.#world, { ...this.#look, smooth: this.#smooth, material: this.#material })
    copy.space.copy(this.space, false)
    return copy.copy(this, false) as this
  }

  override dispose(): void {
    // Older releases of three have no such method.
    super.dispose?.()
    this.#isDisposed = true
    this.#stage = createStage()
    this.#updateMeshes()
    this.#uniforms.organCurves.value?.dispose()
  }

  #hits(raycaster: Raycaster): OrganHit[] {
    this.space.updateWorldMatrix(true, false)
    const blend = this.#uniforms.organBlend.value
    const target = { stage: this.#stage, blend, matrixWorld: this.space.matrixWorld, object: this }
    return [...raycastOrgans(target, raycaster), ...this.#copies.flatMap((copies) => copies.raycast(target, raycaster))]
  }

  #catchUp(): void {
    if (this.#isDisposed) return
    const now = momentOf(this.#world)
    if (!this.#moment || !isSameMoment(now, this.#moment)) this.#show(this.#look, this.#rootId, now)
    this.#uniforms.organBlend.value = stepClockOf(this.#world).blend
    const own = Array.from(this.#meshes.values(), ({ object }): Object3D => object)
    for (const object of own.concat(...this.#copies.map((copies) => copies.objects()))) {
      object.castShadow = this.castShadow
      object.receiveShadow = this.receiveShadow
      object.frustumCulled = this.frustumCulled
      object.layers.mask = this.layers.mask
    }
  }

  #show(look: SnapshotOptions, rootId: number | undefined, now: Moment): void {
    // Once the chosen root has been removed there is nothing to show, whatever takes its entity.
    const { root } = look
    const hasLostRoot = root !== undefined && !(isNode(this.#world, root) && idOf(this.#world, root) === rootId)
    const shown = hasLostRoot ? { filter: { where: () => false } } : look
    this.#stage = followWorld(this.#stage, this.#world, shown, now, this.#smooth ? this.#moment : undefined)
    this.#look = look
    this.#rootId = rootId
    this.#moment = now
    const { curves, curveCount } = this.#stage
    if (curveCount !== this.#curveCount) {
      const texels = curves.subarray(0, curveCount * CURVE_SIZE)
      writeTexelRows(this.#uniforms.organCurves, texels, CURVES_PER_ROW * CURVE_SAMPLES)
      this.#curveCount = curveCount
    }
    this.#updateMeshes()
  }

  #updateMeshes(): void {
    const { batches, bounds, revision } = this.#stage
    if (bounds) this.#box.setFromArray([...bounds.min, ...bounds.max])
    else this.#box.makeEmpty()
    const drawn = batches.filter(({ mesh }) => mesh.triangles.length > 0)
    const keys = new Set(drawn.map(({ key }) => key))
    for (const [key, mesh] of this.#meshes) {
      if (keys.has(key)) continue
      mesh.dispose()
      this.#meshes.delete(key)
    }
    for (const batch of drawn) this.#meshes.get(batch.key)?.update(batch, revision, this.#box)
    // Last, since the host's material function may throw.
    for (const batch of drawn.filter(({ key }) => !this.#meshes.has(key))) {
      const mesh = createBatchMesh(batch, this.#uniforms, this.#material)
      mesh.update(batch, revision, this.#box)
      this.#meshes.set(batch.key, mesh)
      this.space.add(mesh.object)
    }
    this.#updateCopies()
  }

  #updateCopies(): void {
    const { originals } = this.#stage
    const createModel = (batch: StagedBatch): BatchMesh => createBatchMesh(batch, this.#uniforms, this.#material)
    for (const copies of this.#copies.splice(originals.length)) copies.update(this.#stage)
    for (const [at, original] of originals.entries()) {
      this.#copies[at] ??= new CopyMeshes(this.space, createModel)
      this.#copies[at].update(this.#stage, original)
    }
  }
}
