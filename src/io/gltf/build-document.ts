import { type Accessor, Document, type GLTF, type Primitive, type TypedArray } from '@gltf-transform/core'
import { EXTMeshGPUInstancing, type InstancedMesh } from '@gltf-transform/extensions'
import { MATERIAL_COLOR } from '../../components/geometry.ts'
import { tableOf, type World } from '../../components/world.ts'
import type { ReferenceMesh } from '../../geometry/reference-mesh.ts'
import { bakeOrgan, bakeShape, fitsFloat32 } from '../meshes/bake.ts'
import { channelsOf, countBaked, type Organ } from '../meshes/organs.ts'
import { groupInstances, type InstanceGroup } from './instancing.ts'
import { materialLibrary, toLinear } from './materials.ts'

interface Building {
  readonly world: World
  readonly document: Document
  readonly materialOf: ReturnType<typeof materialLibrary>
  /** Shapes that differ in colour alone share their vertices. */
  readonly primitives: Map<string, Primitive>
}

const WHITE = [1, 1, 1]

/** A glTF document of some organs: instanced where that is allowed and exact, and otherwise baked by symbol and material. */
export function buildDocument(world: World, organs: Organ[], isBaked: boolean): Document {
  const { groups, rest } = isBaked ? { groups: [], rest: organs } : groupInstances(world, organs)
  countBaked(rest)
  const document = new Document()
  document.getRoot().getAsset().generator = 'Phytomer'
  document.createBuffer()
  const scene = document.createScene()
  document.getRoot().setDefaultScene(scene)
  const building: Building = { world, document, materialOf: materialLibrary(document), primitives: new Map() }
  for (const group of groups) {
    const { name } = group.shape.mesh
    const mesh = document.createMesh(name).addPrimitive(sharedPrimitive(building, group))
    scene.addChild(
      document.createNode(name).setMesh(mesh).setExtension('EXT_mesh_gpu_instancing', instancesOf(building, group)),
    )
  }
  for (const batch of batchesOf(world, rest)) {
    const { symbol } = tableOf(world, batch[0].node)
    const mesh = document.createMesh(symbol).addPrimitive(bakedPrimitive(building, batch))
    scene.addChild(document.createNode(symbol).setMesh(mesh))
  }
  return document
}

function instancesOf({ world, document }: Building, { organs, transforms }: InstanceGroup): InstancedMesh {
  const part = (first: number, size: number): Float32Array<ArrayBuffer> => {
    const values = new Float32Array(size * organs.length)
    for (let at = 0; at < values.length; at++) values[at] = transforms[10 * Math.floor(at / size) + first + (at % size)]
    return values
  }
  const ids = Float32Array.from(organs, ({ node }) => world.nodes.id[node])
  return document
    .createExtension(EXTMeshGPUInstancing)
    .setRequired(true)
    .createInstancedMesh()
    .setAttribute('TRANSLATION', accessor(document, 'VEC3', part(0, 3)))
    .setAttribute('ROTATION', accessor(document, 'VEC4', part(3, 4)))
    .setAttribute('SCALE', accessor(document, 'VEC3', part(7, 3)))
    .setAttribute('_NODE_ID', accessor(document, 'SCALAR', ids))
}

/** The vertices stay in the organ's own space; each instance's rotation turns them y up. */
function sharedPrimitive({ world, document, materialOf, primitives }: Building, group: InstanceGroup): Primitive {
  const { shape } = group
  const [organ] = group.organs
  const { mesh, curve } = world.geometry
  const key = String([mesh[organ.node], curve[organ.node], shape.taperBase, shape.taperTip, shape.matrix[8]])
  let primitive = primitives.get(key)?.clone()
  if (!primitive) {
    const { positions, normals, triangles } = bakeShape(shape)
    const texture = hasTexture(shape.mesh) ? Float32Array.from(flipped(shape.mesh)) : undefined
    primitive = createPrimitive(document, new Float32Array(positions), new Float32Array(normals), triangles, texture)
    primitives.set(key, primitive)
  }
  return primitive.setMaterial(materialOf(shape.mesh.name, shape.mesh.material, channelsOf(organ)))
}

function batchesOf(world: World, organs: readonly Organ[]): Iterable<Organ[]> {
  const looks = new Map<ReferenceMesh, string>()
  const batches = new Map<string, Organ[]>()
  for (const organ of organs) {
    const { mesh, node, color } = organ
    if (!looks.has(mesh)) looks.set(mesh, `${hasTexture(mesh)} ${JSON.stringify(mesh.material)}`)
    const key = `${world.nodes.symbol[node]} ${color === MATERIAL_COLOR} ${looks.get(mesh)}`
    if (!batches.has(key)) batches.set(key, [])
    batches.get(key)?.push(organ)
  }
  return batches.values()
}

function bakedPrimitive({ world, document, materialOf }: Building, organs: readonly Organ[]): Primitive {
  const { vertices, corners } = countBaked(organs)
  const [{ mesh, color }] = organs
  const positions = new Float32Array(3 * vertices)
  const normals = new Float32Array(3 * vertices)
  const triangles = new Uint32Array(corners)
  const ids = new Float32Array(vertices)
  const texture = hasTexture(mesh) ? new Float32Array(2 * vertices) : undefined
  const colors = color === MATERIAL_COLOR ? undefined : new Float32Array(3 * vertices)
  let first = 0
  let corner = 0
  for (const organ of organs) {
    const baked = bakeOrgan(world, organ.node)
    const end = first + baked.positions.length / 3
    setUpright(baked.positions, positions, 3 * first)
    setUpright(baked.normals, normals, 3 * first)
    for (const vertex of baked.triangles) triangles[corner++] = first + vertex
    ids.fill(world.nodes.id[organ.node], first, end)
    texture?.set(flipped(organ.mesh), 2 * first)
    const linear = colors && channelsOf(organ).map(toLinear)
    for (; first < end; first++) if (linear) colors?.set(linear, 3 * first)
  }
  return createPrimitive(document, positions, normals, triangles, texture)
    .setAttribute('_NODE_ID', accessor(document, 'SCALAR', ids))
    .setAttribute('COLOR_0', colors ? accessor(document, 'VEC3', colors) : null)
    .setMaterial(materialOf(mesh.name, mesh.material, colors ? WHITE : channelsOf(organs[0])))
}

function createPrimitive(
  document: Document,
  positions: Float32Array<ArrayBuffer>,
  normals: Float32Array<ArrayBuffer>,
  triangles: Uint32Array,
  texture: Float32Array<ArrayBuffer> | undefined,
): Primitive {
  // The largest value of an index type is reserved.
  const indices = positions.length / 3 < 0xffff ? new Uint16Array(triangles) : new Uint32Array(triangles)
  return document
    .createPrimitive()
    .setAttribute('POSITION', accessor(document, 'VEC3', positions))
    .setAttribute('NORMAL', accessor(document, 'VEC3', normals))
    .setAttribute('TEXCOORD_0', texture ? accessor(document, 'VEC2', texture) : null)
    .setIndices(accessor(document, 'SCALAR', indices))
}

function accessor(document: Document, type: GLTF.AccessorType, values: TypedArray): Accessor {
  return document.createAccessor().setType(type).setArray(values).setBuffer(document.getRoot().listBuffers()[0])
}

function setUpright(vectors: Float64Array, out: Float32Array, to: number): void {
  for (let at = 0; at < vectors.length; at += 3) {
    out[to + at] = vectors[at]
    out[to + at + 1] = vectors[at + 2]
    out[to + at + 2] = -vectors[at + 1]
  }
}

function hasTexture({ textureCoordinates }: ReferenceMesh): boolean {
  return textureCoordinates !== undefined && fitsFloat32(textureCoordinates)
}

/** glTF's v runs down the image. */
function flipped({ textureCoordinates = new Float64Array(0) }: ReferenceMesh): Float64Array {
  return textureCoordinates.map((value, at) => (at % 2 === 0 ? value : 1 - value))
}
