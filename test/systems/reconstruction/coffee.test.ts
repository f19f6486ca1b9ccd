import { vec3 } from 'gl-matrix'
import { autoReconstruct, createWorld, descendants, organMesh, poseOf } from 'phytomer'
import { load } from 'phytomer/node'
import { expect, it } from 'vitest'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'

const degreesBetween = (a, b) => (Math.atan2(vec3.length(vec3.cross([], a, b)), vec3.dot(a, b)) * 180) / Math.PI

describeWithRealFiles('the coffee tree of AMAPStudio', () => {
  it('has every organ within 0.001 cm and 0.01° of the matrix that AMAPStudio stored', async () => {
    const world = createWorld()
    const [ours, theirs] = [
      await load(world, realFile('mtg/coffee.mtg')),
      await load(world, realFile('opf/coffee.opf')),
    ]
    expect(autoReconstruct(world, ours, { unit: 'cm' }).profile).toBe('amapStudio')
    const worst = { centimetres: 0, degrees: 0 }
    let compared = 0
    for (const symbol of ['Metamer', 'Leaf']) {
      const stored = descendants(world, theirs, { symbol })
      for (const [at, node] of descendants(world, ours, { symbol }).entries()) {
        const [pose, reference] = [poseOf(world, node), poseOf(world, stored[at])]
        // The file's meshes are one centimetre long.
        const reach = (matrix) => vec3.scaleAndAdd([], matrix.subarray(9), matrix, 0.01)
        const distances = [vec3.distance(pose.base, reference.base), vec3.distance(pose.tip, reach(reference.matrix))]
        worst.centimetres = Math.max(worst.centimetres, 100 * Math.max(...distances))
        // An organ of no length has no heading in the file, but its other two axes fix it.
        const axes =
          vec3.length(reference.matrix) > 0 ? [pose.heading, pose.side, pose.normal] : [0, pose.side, pose.normal]
        for (const [column, axis] of axes.entries()) {
          if (axis) worst.degrees = Math.max(worst.degrees, degreesBetween(axis, reference.matrix.subarray(3 * column)))
        }
        if (organMesh(world, node)) compared++
      }
    }
    expect(compared).toBe(4032)
    expect(worst.centimetres).toBeLessThan(0.001)
    expect(worst.degrees).toBeLessThan(0.01)
  })
})
