import { type Document, type Node, Primitive } from '@gltf-transform/core'
import type { InstancedMesh } from '@gltf-transform/extensions'
import { mat4, vec3 } from 'gl-matrix'
import { cofactorsOf } from '../meshes/bake.ts'
import { addColor, badMesh, createDraft, type MeshDraft } from '../meshes/import-mesh.ts'
import { toSrgb } from './materials.ts'

/** Vertices and triangle corners, once nodes and instances have been expanded. */
const MOST_EXPANDED = 10_000_000

/** For each mode that draws surfaces: how many triangles some indices make, and which indices each one takes. */
const MODES = new Map<number, [count: (indices: number) => number, corners: (triangle: number) => number[]]>([
  [Primitive.Mode.TRIANGLES, [(count) => Math.floor(count / 3), (at) => [3 * at, 3 * at + 1, 3 * at + 2]]],
  [Primitive.Mode.TRIANGLE_STRIP, [(count) => count - 2, (at) => [at, at + 1 + (at % 2), at + 2 - (at % 2)]]],
  [Primitive.Mode.TRIANGLE_FAN, [(count) => count - 2, (at) => [at + 1, at + 2, 0]]],
])

/** All the triangles of a document's default scene, in that scene's coordinates. */
export function flattenScene(document: Document, file: string): MeshDraft {
  const placed = placeNodes(document)
  let size = 0
  for (const node of placed.keys()) {
    for (const primitive of surfacesOf(node)) {
      const vertices = primitive.getAttribute('POSITION')?.getCount() ?? 0
      size += countInstances(node) * (1 + vertices + (primitive.getIndices()?.getCount() ?? vertices))
    }
  }
  if (size > MOST_EXPANDED)
    throw badMesh(file, 'the scene is too large for one mesh. Export the one organ that you need.')
  const draft = createDraft()
  for (const [node, matrix] of placed) {
    for (const primitive of surfacesOf(node)) {
      for (let instance = 0; instance < countInstances(node); instance++) {
        addPrimitive(
          draft,
          primitive,
          mat4.multiply(new Float64Array(16), matrix, instanceMatrix(node, instance)),
          file,
        )
      }
    }
  }
  return draft
}

function placeNodes(document: Document): Map<Node, mat4> {
  const root = document.getRoot()
  const scene = root.getDefaultScene() ?? root.listScenes()[0]
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode())
  const placed = new Map<Node, mat4>(tops.map((node) => [node, node.getMatrix()]))
  for (const [node, matrix] of placed) {
    for (const child of node.listChildren()) {
      if (!placed.has(child)) placed.set(child, mat4.multiply(new Float64Array(16), matrix, child.getMatrix()))
    }
  }
  return placed
}

function surfacesOf(node: Node): Primitive[] {
  return (
    node
      .getMesh()
      ?.listPrimitives()
      .filter((primitive) => MODES.has(primitive.getMode())) ?? []
  )
}

function instancesOf(node: Node): InstancedMesh | null {
  return node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing')
}

function countInstances(node: Node): number {
  return instancesOf(node)?.listAttributes()[0]?.getCount() ?? 1
}

function instanceMatrix(node: Node, instance: number): mat4 {
  const read = (name: string, fallback: number[]): number[] =>
    instancesOf(node)?.getAttribute(name)?.getElement(instance, fallback) ?? fallback
  const [rotation, translation] = [read('ROTATION', [0, 0, 0, 1]), read('TRANSLATION', [0, 0, 0])]
  return mat4.fromRotationTranslationScale(new Float64Array(16), rotation, translation, read('SCALE', [1, 1, 1]))
}

function addPrimitive(draft: MeshDraft, primitive: Primitive, matrix: mat4, file: string): void {
  const first = draft.positions.length / 3
  const sign = mat4.determinant(matrix) < 0 ? -1 : 1
  addVertices(draft, primitive, matrix, sign, file)
  const vertices = draft.positions.length / 3 - first
  const indices = primitive.getIndices()?.getArray()
  const [count, cornersOf] = MODES.get(primitive.getMode()) ?? []
  for (let triangle = 0; count && cornersOf && triangle < count(indices?.length ?? vertices); triangle++) {
    const corners = cornersOf(triangle).map((at) => (indices ? indices[at] : at))
    if (!corners.every((corner) => Number.isInteger(corner) && corner >= 0 && corner < vertices)) {
      throw badMesh(file, `a triangle cites the vertices ${corners}, but its mesh has ${vertices}. Export it again.`)
    }
    for (const corner of sign < 0 ? corners.reverse() : corners) draft.triangles.push(first + corner)
  }
}

function addVertices(draft: MeshDraft, primitive: Primitive, matrix: mat4, sign: number, file: string): void {
  const [positions, normals, texture, colors] = ['POSITION', 'NORMAL', 'TEXCOORD_0', 'COLOR_0'].map((name) =>
    primitive.getAttribute(name),
  )
  const cofactors = cofactorsOf([0, 1, 2, 4, 5, 6, 8, 9, 10].map((at) => matrix[at])).map((value) => sign * value)
  const material = primitive.getMaterial()
  const base = material?.getBaseColorFactor() ?? [1, 1, 1, 1]
  const alpha = material?.getAlphaMode() === 'BLEND' ? base[3] : 1
  const vector = [0, 0, 0]
  for (let vertex = 0; positions && vertex < positions.getCount(); vertex++) {
    vec3.transformMat4(vector, positions.getElement(vertex, vector), matrix)
    if (!vector.every(Number.isFinite)) throw badMesh(file, 'a vertex is not a finite number. Export the mesh again.')
    draft.positions.push(vector[0], vector[1], vector[2])
    if (normals) {
      vec3.normalize(vector, vec3.transformMat3(vector, normals.getElement(vertex, vector), cofactors))
      draft.normals.push(vector[0], vector[1], vector[2])
    }
    if (texture) draft.textureCoordinates.push(texture.getElement(vertex, vector)[0], 1 - vector[1])
    const tint = colors?.getElement(vertex, [1, 1, 1]) ?? [1, 1, 1]
    if (material || colors) addColor(draft, [...[0, 1, 2].map((at) => toSrgb(base[at] * tint[at])), alpha])
  }
}
