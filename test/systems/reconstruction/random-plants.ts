import fc from 'fast-check'
import {
  addNode,
  clone,
  cylinderMesh,
  insertNode,
  leafMesh,
  moveNode,
  PhytomerError,
  placePlant,
  relabelNode,
  removeNode,
  removeSubtree,
  setAttribute,
} from 'phytomer'

const between = (least, most) => fc.integer({ min: 0, max: 40 }).map((step) => least + ((most - least) * step) / 40)
const angle = between(-180, 180)

const COMMON = {
  Length: between(0, 40),
  Width: between(0, 3),
  YInsertionAngle: angle,
  Phyllotaxy: angle,
  Modulus: between(0, 4000),
}
const RARE = {
  length: fc.oneof(between(0, 9), fc.constantFrom('12', 'long', Number.NaN, Number.POSITIVE_INFINITY)),
  Thickness: between(0, 2),
  TopWidth: between(0, 2),
  XInsertionAngle: angle,
  XEuler: angle,
  ZEuler: angle,
  Offset: between(0, 10),
  BorderOffset: between(0, 2),
  InsertionMode: fc.constantFrom('CENTER', 'width', 'HEIGHT', 'SURFACE'),
  Azimuth: angle,
  Orthotropy: angle,
  DeviationAngle: angle,
  StiffnessAngle: angle,
  Stifness: between(-4000, 4000),
  StiffnessApply: fc.boolean(),
  Broken: between(0, 100),
  NormalUp: fc.boolean(),
  Plagiotropy: fc.boolean(),
  OrientationReset: fc.boolean(),
  GeometricalConstraint: fc.constantFrom('cone', 'plane', { type: 'cylinder', radius: 5 }),
  ConstraintAngle: between(5, 60),
  XX: between(-20, 20),
  ZZ: between(0, 50),
  EndX: between(-20, 20),
  branching_order: fc.integer({ min: 1, max: 3 }),
  OrganColor: fc.integer({ min: 0, max: 0xffffff }),
}

const entriesOf = (values) =>
  fc.oneof(...Object.entries(values).map(([name, value]) => fc.tuple(fc.constant(name), value)))
const entry = fc.oneof(entriesOf(COMMON), entriesOf(RARE))
const place = fc.nat(1000)
const label = {
  symbol: fc.constantFrom('Axis', 'Stem', 'Stem', 'Leaf'),
  link: fc.constantFrom('/', '<', '<', '+'),
  scale: fc.integer({ min: 2, max: 4 }),
}
const attributes = fc
  .array(entry, { maxLength: 5 })
  .map(Object.fromEntries)
  .map((given) => ('EndX' in given ? { EndY: 3, EndZ: 20, ...given } : given))
const template = fc.record({ ...label, attributes })

const editOf = (kind, value) => fc.record({ kind: fc.constant(kind), at: place, value })
export const birth = editOf('add', template)
export const edit = fc.oneof(
  { weight: 4, arbitrary: birth },
  { weight: 12, arbitrary: editOf('set', entry) },
  { weight: 3, arbitrary: editOf('unset', entry) },
  editOf('cut', fc.constant(0)),
  editOf('remove', fc.constant(0)),
  editOf('move', place),
  editOf('insert', template),
  editOf('relabel', fc.record(label)),
  editOf('place', fc.record({ rotation: between(0, 6), inclinationAngle: between(0, 1), scale: between(0.5, 2) })),
)

const USUAL = ['XInsertionAngle', 'XEuler', 'ZEuler', 'InsertionMode', 'OrganColor']
const LOCAL = [
  'TopWidth',
  'Offset',
  'BorderOffset',
  'Azimuth',
  'Orthotropy',
  'NormalUp',
  'OrientationReset',
  'Thickness',
]
const localEntry = fc.oneof(
  { weight: 24, arbitrary: entriesOf(COMMON) },
  { weight: 8, arbitrary: entriesOf(Object.fromEntries(USUAL.map((name) => [name, RARE[name]]))) },
  { weight: 6, arbitrary: fc.constant(['InsertionMode', 'CENTER']) },
  entriesOf(Object.fromEntries(LOCAL.map((name) => [name, RARE[name]]))),
)

/** A measured organ as a successor or a branch: what growth models make. */
export const sprout = editOf(
  'sprout',
  fc.record({
    symbol: fc.constantFrom('Stem', 'Stem', 'Leaf', 'Bud'),
    link: fc.constantFrom('<', '+'),
    scale: fc.constantFrom(2, 2, 2, 2, 2, 2, 3),
    attributes: fc
      .tuple(COMMON.Length, COMMON.Width, fc.array(localEntry, { maxLength: 5 }))
      .map(([Length, Width, more]) => ({ Length, Width, ...Object.fromEntries(more) })),
  }),
)

/** Edits of which most leave a plant local. */
export const growth = fc.oneof(
  { weight: 12, arbitrary: sprout },
  { weight: 30, arbitrary: editOf('set', localEntry) },
  { weight: 4, arbitrary: editOf('cut', fc.constant(0)) },
  editOf('set', fc.tuple(fc.constantFrom('Length', 'Width'), fc.constantFrom(Number.NaN, '2'))),
  editOf('graft', place),
  { weight: 2, arbitrary: edit },
)

function addSprout(world, node, template, nodes) {
  addNode(world, node, { ...template, link: node === nodes[0] ? '/' : template.link })
}

const EDITS = {
  sprout: addSprout,
  graft: (world, node, to, nodes) => node !== nodes[0] && clone(world, node, { parent: nodes[to % nodes.length] }),
  add: (world, node, value) => addNode(world, node, value),
  set: (world, node, [name, value]) => setAttribute(world, node, name, value),
  unset: (world, node, [name]) => setAttribute(world, node, name, undefined),
  cut: (world, node, _, nodes) => node !== nodes[0] && removeSubtree(world, node),
  remove: (world, node, _, nodes) => node !== nodes[0] && removeNode(world, node),
  move: (world, node, to, nodes) => node !== nodes[0] && moveNode(world, node, nodes[to % nodes.length]),
  insert: (world, node, value, nodes) => node !== nodes[0] && insertNode(world, node, value, { as: 'parent' }),
  relabel: (world, node, value, nodes) => node !== nodes[0] && relabelNode(world, node, value),
  place: (world, _node, value, nodes) => placePlant(world, nodes[0], value),
}

/** Makes an edit to a plant whose nodes are listed, root first, unless it is one that the graph refuses. */
export function applyEdit(world, nodes, { kind, at, value }) {
  try {
    EDITS[kind](world, nodes[at % nodes.length], value, nodes)
  } catch (error) {
    if (!(error instanceof PhytomerError) || error.code.includes('option')) throw error
  }
}

export const options = fc
  .record(
    {
      profile: fc.constantFrom('amap', 'amap', 'amapStudio', 'digitised', 'diagram'),
      unit: fc.constant('cm'),
      taper: fc.boolean(),
      drawComplexes: fc.boolean(),
      bending: fc.constantFrom({ Leaf: { modulus: 'Modulus' } }, { Axis: { modulus: 'Modulus', segments: 'Stem' } }),
      explicitCoordinateMode: fc.constantFrom(
        'topology_default',
        'explicit_rewire_previous',
        'explicit_start_end_required',
      ),
      allometryEnabled: fc.constantFrom(true, true, false),
      insertionYByOrder: fc.constantFrom({}, { 2: 35 }),
      conventions: fc.constantFrom({}, { Stem: 'default' }),
    },
    { requiredKeys: ['bending'] },
  )
  .map((chosen) => ({ ...chosen, meshes: { Stem: cylinderMesh(), Leaf: leafMesh() } }))
