import {
  addNode,
  createMaterial,
  createReferenceMesh,
  curves,
  extrudeMesh,
  laminaMesh,
  latheMesh,
  mapMesh,
  maps,
  meshArea,
  meshBounds,
  pointMaps,
  setOrgan,
  tubeMesh,
} from '../../src/index.ts'
import { inThrees, signedVolume } from '../support/shape-cases.ts'

/** The options whose names here are not simply PlantGeom.jl's in camel case. */
const NAMES = {
  n_sides: 'sides',
  n: 'rows',
  n_long: 'rows',
  n_half: 'columns',
  max_width: 'width',
  method: 'smoothing',
  cap_ends: 'caps',
  close_section: 'closed',
  close_loop: 'closed',
  path_normals: 'normals',
  lamina_angle_deg: 'angle',
  tip_twist_deg: 'twist',
  roll_strength: 'roll',
  lateral_strength: 'lateral',
  vertical_strength: 'vertical',
  z_scale: 'relief',
  deg: 'degrees',
  pos: 'position',
  inclination_azimut: 'inclinationAzimuth',
  azimuth: 'phyllotaxy',
}

export const camelCase = (name) => name.replace(/_deg$/, '').replace(/_(.)/g, (_, letter) => letter.toUpperCase())

export const renamed = (options) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [NAMES[name] ?? camelCase(name), value]))

export const zip = (first, second) => first.map((value, at) => [value, second[at]])

const GENERATORS = {
  extrude: ({ section, path, ...rest }) => extrudeMesh(section, path, renamed(rest)),
  tube: ({ path, ...rest }) => tubeMesh(path, renamed(rest)),
  lathe_samples: ({ z_coords, radii, ...rest }) => latheMesh(zip(z_coords, radii), renamed(rest)),
  lathe: ({ z_keys, r_keys, ...rest }) => latheMesh(zip(z_keys, r_keys), renamed(rest)),
  lamina: (options) => laminaMesh(renamed(options)),
}

export function meshFrom({ generator, ...form }, options = {}) {
  if (generator) return GENERATORS[generator]({ ...form, ...options })
  return createReferenceMesh({ positions: form.vertices.flat(), triangles: form.triangles.flat() }, options)
}

const POINT_MAPS = {
  midrib: ({ control_points, up, ...rest }) =>
    pointMaps.midrib(control_points ? curves.bezier(control_points, rest) : curves.midrib(renamed(rest)), { up }),
  twist_roll: (options) => pointMaps.twistRoll(renamed(options)),
  wave: (options) => pointMaps.wave(renamed(options)),
  compose: (form) => pointMaps.chain(...form.maps.map(pointMapFrom)),
  frame: ({ map, ...rest }) => pointMaps.frame(pointMapFrom(map), renamed(rest)),
}

export const pointMapFrom = ({ type, ...form }) => POINT_MAPS[type](form)

export function dress(world, node, { mesh, name, color, point_map, taper, transforms = [] }) {
  const material = color && createMaterial({ diffuse: [...color.slice(0, 3), color[3] ?? 1] })
  const source = meshFrom(mesh, { name, material, tapers: taper !== undefined })
  const transformation = maps.compose(...transforms.map((form) => maps.place(renamed(form))).reverse())
  setOrgan(world, node, point_map ? mapMesh(source, pointMapFrom(point_map)) : source, { transformation, taper })
}

export function treeFrom(world, rows) {
  const nodes = new Map()
  for (const [id, parent, link, symbol, index, scale, { geometry, ...attributes } = {}] of rows) {
    nodes.set(id, addNode(world, nodes.get(parent), { id, link, symbol, index, scale, attributes }))
    if (geometry) dress(world, nodes.get(id), geometry)
  }
  return nodes.get(rows[0][0])
}

export const measure = (mesh) => ({
  ...meshBounds(mesh),
  vertexCount: mesh.positions.length / 3,
  triangleCount: mesh.triangles.length / 3,
  area: meshArea(mesh),
  volume: signedVolume(mesh),
  vertices: inThrees(mesh.positions),
  triangles: inThrees(mesh.triangles),
  normals: inThrees(createReferenceMesh(mesh).normals),
  faceToNode: mesh.faceToNode,
})
