import { describe, it } from 'vitest'
import { createWorld, descendants, getAttribute, referenceMeshesOf } from '../../src/index.ts'
import { createPainter } from '../../src/render/color/painter.ts'
import { layOutDiagram, takeGallery } from '../../src/render/index.ts'
import { subjectOf } from '../../src/render/snapshot/take-snapshot.ts'
import { meshFrom, treeFrom } from '../geometry/case-forms.ts'
import { readCases } from '../support/cases.ts'
import { checkCase } from '../support/shape-cases.ts'

const OPERATIONS = {
  align: ({ meshes }) => ({
    offsets: takeGallery(meshes.map((mesh) => meshFrom(mesh))).batches.map(({ data }) => data[3]),
  }),
  diagram: ({ tree, angle }) => {
    const world = createWorld()
    const root = treeFrom(world, tree)
    layOutDiagram(world, root, { angle })
    const pointOf = (node) => ['XX', 'YY', 'ZZ'].map((name) => getAttribute(world, node, name))
    return { points: descendants(world, root, { self: true }).map(pointOf) }
  },
  color: ({ tree, filter, colorrange: range, color_mode: mode, ...options }) => {
    const world = createWorld()
    const subject = subjectOf(world, { root: treeFrom(world, tree), filter })
    const painter = createPainter(subject, { ...options, range, mode })
    const colors = subject.drawn().flatMap((node) => {
      const [mesh] = referenceMeshesOf(world, node)
      const parts = Array.from(painter.paint(node, mesh))
      return Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => {
        const color = parts.length > 4 ? parts.slice(4 * vertex, 4 * vertex + 4) : parts
        return color[3] === 1 ? color.slice(0, 3) : color
      })
    })
    return { colors, range: painter.legend?.range }
  },
}

/** Offsets are read back from a buffer for the GPU, which holds them in single precision. */
const asDrawn = ({ expect, ...testCase }) => ({
  ...testCase,
  expect: expect.offsets ? { offsets: expect.offsets.map(Math.fround) } : expect,
})

describe('the acceptance cases for colours, diagrams and galleries', () => {
  for (const testCase of readCases('geometry').filter(({ operation }) => operation in OPERATIONS)) {
    it(testCase.name, () => checkCase(asDrawn(testCase), OPERATIONS[testCase.operation]))
  }
})
