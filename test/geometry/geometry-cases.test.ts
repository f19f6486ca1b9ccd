import { describe, it } from 'vitest'
import { placementMatrix } from '../../src/geometry/placement.ts'
import {
  addInternode,
  addLeaf,
  addNode,
  addPhytomer,
  childrenOf,
  createWorld,
  curves,
  definePrototype,
  descendants,
  findNode,
  getAttribute,
  getAttributes,
  growOrgan,
  idOf,
  indexOf,
  leafMesh,
  linkOf,
  maps,
  mergeIntoComplexes,
  mergeMeshes,
  organMesh,
  parentOf,
  placeObject,
  prototypeParameters,
  reconstruct,
  referenceMeshesOf,
  scaleOf,
  sections,
  setAttribute,
  symbolOf,
} from '../../src/index.ts'
import { transformPoint } from '../../src/math/matrix.ts'
import { readCases } from '../support/cases.ts'
import { checkCase } from '../support/shape-cases.ts'
import { camelCase, dress, measure, meshFrom, pointMapFrom, renamed, treeFrom, zip } from './case-forms.ts'

function loneNode(symbol, attributes = {}) {
  const world = createWorld()
  return { world, node: addNode(world, undefined, { symbol, index: 1, scale: 1, attributes }) }
}

const everyNode = (world, root) => descendants(world, root, { self: true })
const byId = (world, root, read) =>
  Object.fromEntries(everyNode(world, root).map((node) => [idOf(world, node), read(node)]))

const SAMPLERS = {
  spline: ({ keys, n }) => ({ points: curves.spline(keys, n) }),
  path: ({ keys, n, key_tangents }) => ({ points: curves.path(keys, n, { tangents: key_tangents }) }),
  interpolation: ({ keys, n }) => ({ values: curves.interpolate(keys, n) }),
  curve: ({ z_keys, r_keys, n }) => {
    const samples = curves.profile(zip(z_keys, r_keys), n)
    return { z: samples.map(([z]) => z), r: samples.map(([, r]) => r) }
  },
}

const DEFINITIONS = {
  mesh: ({ mesh }) => ({ mesh: meshFrom(mesh) }),
  raw: ({ mesh }) => ({ mesh: meshFrom(mesh), sizing: 'raw' }),
  point_map: ({ mesh, intrinsic, physical }) => ({
    mesh: meshFrom(mesh),
    intrinsic: () => pointMapFrom(intrinsic),
    physical: () => pointMapFrom(physical),
  }),
  extrusion: ({ mesh: { generator: _, ...tube } }) => ({ tube: () => renamed(tube) }),
}

function buildOrgan({ kind = 'mesh', size: [Length, Width, Thickness] = [1, 1, 1], length_axis, ...form }) {
  const prototype = definePrototype({ ...DEFINITIONS[kind](form), lengthAxis: length_axis })
  const { world, node } = loneNode('Leaf', { Length, Width, Thickness })
  reconstruct(world, node, {
    meshes: { Leaf: prototype },
    rootAlign: false,
    convention: { base: 'amap', lengthAxis: length_axis },
  })
  return measure(organMesh(world, node))
}

const CUSTOM = ['leaf_stage', 'age', 'Length', 'Width']

/** Arguments that are not options go in `attributes`, and `phyllotaxy` wins over `azimuth`. */
function organOptions(form) {
  if (form === null) return false
  const { attributes, azimuth, ...rest } = form ?? {}
  const entries = Object.entries(rest)
  const custom = Object.fromEntries(entries.filter(([name]) => CUSTOM.includes(name)))
  const options = renamed(Object.fromEntries(entries.filter(([name]) => !CUSTOM.includes(name))))
  return { phyllotaxy: azimuth, ...options, attributes: { ...custom, ...attributes } }
}

const STEPS = {
  internode: (world, node, form) => addInternode(world, node, organOptions(form)),
  leaf: (world, node, form) => addLeaf(world, node, organOptions(form)),
  phytomer: (world, node, { internode, leaf }) =>
    addPhytomer(world, node, { internode: organOptions(internode), leaf: organOptions(leaf) }),
  grow_length: (world, node, { delta }) => growOrgan(world, node, { length: delta }),
  grow_width: (world, node, { delta, thickness_policy }) =>
    growOrgan(world, node, { width: delta, thickness: camelCase(thickness_policy) }),
  set: (world, node, attributes) => {
    for (const [name, value] of Object.entries(attributes)) setAttribute(world, node, name, value)
  },
}

const OPERATIONS = {
  mesh: (form) => {
    const { world, node } = loneNode('Leaf')
    dress(world, node, form)
    return measure(organMesh(world, node))
  },
  section: ({ kind, ...options }) => ({ points: sections[kind](renamed(options)) }),
  sample: (form) => SAMPLERS[form.kind](form),
  bezier: ({ control_points, weights, u }) => ({ points: u.map(curves.bezier(control_points, { weights })) }),
  midrib: ({ u, ...options }) => {
    const curve = curves.midrib(renamed(options))
    return { control: curve.controlPoints, points: u.map(curve) }
  },
  pointMap: ({ map, points }) => ({ points: points.map(pointMapFrom(map)) }),
  pose: ({ points, ...options }) => ({ points: points.map(maps.place(renamed(options))) }),
  placement: ({ points, ...options }) => ({
    points: points.map((point) => transformPoint(placementMatrix(renamed(options)), point)),
  }),
  'prototype.normalize': buildOrgan,
  'prototype.build': buildOrgan,
  'prototype.parameters': ({ defaults, aliases, metadata, attributes, overrides }) => {
    const prototype = definePrototype({ mesh: leafMesh(), parameters: defaults, aliases, metadata })
    const { world, node } = loneNode('Leaf', attributes)
    return {
      names: prototype.parameters.map(({ name }) => name),
      values: prototypeParameters(world, node, prototype, { overrides }),
    }
  },
  'prototype.choose': ({ library, symbol, selected, attributes }) => {
    const { world, node } = loneNode(symbol, attributes)
    const meshes = Object.fromEntries(library.map((name) => [name, leafMesh({ name })]))
    reconstruct(world, node, { meshes, selectPrototype: () => selected })
    return { key: referenceMeshesOf(world, node)[0]?.name }
  },
  growth: ({ steps }) => {
    const { world, node: root } = loneNode('Plant')
    for (const { do: action, at, ...form } of steps) STEPS[action](world, findNode(world, root, at), form)
    const describeNode = (node) => ({
      parent: parentOf(world, node) && idOf(world, parentOf(world, node)),
      link: linkOf(world, node),
      symbol: symbolOf(world, node),
      index: indexOf(world, node),
      scale: scaleOf(world, node),
      attributes: getAttributes(world, node),
    })
    return { size: everyNode(world, root).length, node: byId(world, root, describeNode) }
  },
  'scene.place': ({ objects }) => {
    const world = createWorld()
    const scene = addNode(world, undefined, { symbol: 'Scene' })
    for (const { tree, placements } of objects) {
      const root = treeFrom(world, tree)
      for (const placement of placements) placeObject(world, root, { ...renamed(placement), scene })
    }
    return {
      ...measure(mergeMeshes(world, scene)),
      ids: everyNode(world, scene).map((node) => idOf(world, node)),
      plantIDs: childrenOf(world, scene).map((node) => getAttribute(world, node, 'plantID')),
    }
  },
  merge: ({ tree, filter }) => {
    const world = createWorld()
    return measure(mergeMeshes(world, treeFrom(world, tree), filter))
  },
  mergeChildren: ({ tree, from, into, delete: remove }) => {
    const world = createWorld()
    const root = treeFrom(world, tree)
    mergeIntoComplexes(world, root, { from, into, remove })
    const describeOrgan = (node) =>
      organMesh(world, node) && { ...measure(organMesh(world, node)), name: referenceMeshesOf(world, node)[0].name }
    return { ids: everyNode(world, root).map((node) => idOf(world, node)), geometry: byId(world, root, describeOrgan) }
  },
}

/** These are about drawing, and test/render runs them. */
const DRAWING = ['color', 'diagram', 'align']

describe('the acceptance cases for procedural geometry', () => {
  for (const testCase of readCases('geometry').filter(({ operation }) => !DRAWING.includes(operation))) {
    it(testCase.name, () => checkCase(testCase, OPERATIONS[testCase.operation]))
  }
})
