import { readFileSync } from 'node:fs'
import { validateBytes } from 'gltf-validator'
import { boundsOf, createWorld } from 'phytomer'
import { read, writeGlb } from 'phytomer/io'
import { Box3, Matrix4, Vector3 } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import { expect, test } from 'vitest'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'

function boundsInThree(scene) {
  const box = new Box3()
  for (const mesh of scene.children) {
    const { position } = mesh.geometry.attributes
    const matrix = new Matrix4()
    for (let instance = 0; instance < (mesh.isInstancedMesh ? mesh.count : 1); instance++) {
      if (mesh.isInstancedMesh) mesh.getMatrixAt(instance, matrix)
      for (let at = 0; at < position.count; at++) {
        box.expandByPoint(new Vector3().fromBufferAttribute(position, at).applyMatrix4(matrix))
      }
    }
  }
  return [box.min.x, -box.max.z, box.min.y, box.max.x, -box.min.z, box.max.y]
}

describeWithRealFiles('a real file as a GLB', () => {
  const files = ['opf/coffee.opf', 'opf/simple_plant.opf', 'opf/quad_empty_material.opf', 'gwa/pave1x1.gwa']
  test.each(files)('%s is valid, and has its bounds in three.js', async (name) => {
    const world = createWorld()
    const root = await read(world, name, readFileSync(realFile(name)))
    const { min, max } = boundsOf(world, root)
    for (const baked of [false, true]) {
      const bytes = await writeGlb(world, root, { baked })
      expect((await validateBytes(bytes)).issues.numErrors).toBe(0)
      const { scene } = await new GLTFLoader().parseAsync(bytes.slice().buffer, '')
      expect(boundsInThree(scene)).toEqual([...min, ...max].map((value) => expect.closeTo(value, 5)))
    }
  })
})
