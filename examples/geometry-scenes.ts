// The scenes that illustrate docs/geometry.md.
import {
  addNode,
  addPhytomer,
  createMaterial,
  createWorld,
  curves,
  cylinderMesh,
  definePrototype,
  ellipsoidMesh,
  extrudeMesh,
  laminaMesh,
  latheMesh,
  leafMesh,
  mapMesh,
  maps,
  type PointMap,
  placeObject,
  pointMaps,
  type ReferenceMesh,
  reconstruct,
  sections,
  setOrgan,
  type Transformation,
  tubeMesh,
  type World,
} from 'phytomer'

const leafGreen = createMaterial({ diffuse: [0.33, 0.58, 0.22, 1] })
const stemGreen = createMaterial({ diffuse: [0.52, 0.64, 0.28, 1] })
const bark = createMaterial({ diffuse: [0.52, 0.38, 0.25, 1] })
const plum = createMaterial({ diffuse: [0.5, 0.2, 0.38, 1] })
const pear = createMaterial({ diffuse: [0.85, 0.7, 0.24, 1] })

type Specimen = [mesh: ReferenceMesh, placement?: Transformation]

function inARow(specimens: Specimen[], spacing: number): World {
  const world = createWorld()
  const shelf = addNode(world, undefined, { symbol: 'Shelf' })
  for (const [at, [mesh, placement = maps.identity]] of specimens.entries()) {
    const transformation = maps.compose(maps.translation([at * spacing, 0, 0]), placement)
    setOrgan(world, addNode(world, shelf, { symbol: 'Specimen' }), mesh, { transformation })
  }
  return world
}

/** Stands a unit mesh on its base, with its upper side towards −y. */
const upright = (length: number, width: number): Transformation =>
  maps.place({ scale: [length, width, width], rotate: [0, -90, 90], degrees: true })

function unitMeshes(): World {
  const blade = { rows: 32, columns: 3, fold: 18, material: leafGreen }
  return inARow(
    [
      [cylinderMesh({ sides: 16, tipScale: 0.6, caps: true, material: bark }), upright(1, 0.2)],
      [ellipsoidMesh({ sides: 24, rows: 16, material: plum }), upright(0.5, 0.38)],
      [leafMesh({ ...blade, outline: 'elliptic' }), upright(1, 0.42)],
      [leafMesh({ ...blade, outline: 'ovate' }), upright(1, 0.48)],
      [leafMesh({ ...blade, outline: 'obovate', wave: 0.06, waves: 4 }), upright(1, 0.46)],
      [leafMesh({ ...blade, outline: 'lanceolate' }), upright(1, 0.28)],
      [leafMesh({ ...blade, outline: 'linear', twist: 200 }), upright(1, 0.14)],
    ],
    0.56,
  )
}

function sweeps(): World {
  const coil = Array.from({ length: 25 }, (_, at) => [0.008 * at * Math.sin(at), 0.008 * at * Math.cos(at), at / 25])
  const branch = curves.spline(
    [
      [0, 0, 0],
      [0.02, 0, 0.35],
      [-0.12, 0, 0.65],
      [0.1, 0, 1],
    ],
    24,
  )
  const arch = curves.path(
    [
      [-0.25, 0, 0],
      [-0.1, 0, 0.7],
      [0.35, -0.2, 0.85],
    ],
    24,
  )
  const taper = curves
    .profile(
      [
        [0, 0.1],
        [0.4, 0.45],
        [1, 0],
      ],
      24,
    )
    .map(([, width]) => width)
  const outline = [
    [0, 0],
    [0.04, 0.15],
    [0.25, 0.29],
    [0.55, 0.15],
    [0.72, 0.1],
    [0.8, 0.015],
    [0.95, 0.012],
  ]
  return inARow(
    [
      [
        tubeMesh(branch, {
          radius: 0.08,
          radii: curves.interpolate([1, 0.7, 0.25], 24),
          sides: 16,
          caps: true,
          material: bark,
        }),
      ],
      [tubeMesh(curves.spline(coil, 160), { radius: 0.016, material: stemGreen })],
      [
        extrudeMesh(sections.leaflet({ angle: 110 }), arch, {
          widths: taper,
          heights: taper,
          normals: arch.map(() => [0, 1, 0]),
          material: leafGreen,
        }),
      ],
      [latheMesh(outline, { rows: 64, sides: 32, axis: 'z', caps: true, material: pear })],
    ],
    0.85,
  )
}

function deformedBlades(): World {
  const lamina = laminaMesh({ rows: 64, material: leafGreen })
  const blade = (bend: number, ...steps: PointMap[]): Specimen => {
    const midrib = pointMaps.midrib(curves.midrib({ baseAngle: 60, bend, tipDrop: -0.5 }))
    const map = pointMaps.frame(pointMaps.chain(...steps, midrib), { length: 1, width: 0.2, relief: 0.2 })
    return [mapMesh(lamina, map), maps.place({ rotate: [0, 0, 20], degrees: true })]
  }
  return inARow(
    [
      blade(0.05),
      blade(0.7),
      blade(0.4, pointMaps.twistRoll({ twist: 170, roll: 1.2 })),
      blade(0.4, pointMaps.wave({ amplitude: 0.3, wavelength: 0.16 })),
    ],
    0.9,
  )
}

function cereals(): World {
  const blade = definePrototype({
    parameters: { bend: 0.2 },
    aliases: { bend: ['Bend'] },
    mesh: leafMesh({ outline: 'linear', rows: 32, columns: 2, fold: 20, wave: 0.08, waves: 5, material: leafGreen }),
    physical: ({ bend }, { length }) => {
      const midrib = pointMaps.midrib(curves.midrib({ baseAngle: 0, bend, tipDrop: 0.4 * bend }))
      const wrap = pointMaps.frame(midrib, { length, relief: 1 })
      return ([x, y, z]) => wrap([x / length, y, z])
    },
  })
  const world = createWorld()
  for (const [at, bend] of [0.05, 0.4, 0.8].entries()) {
    const plant = addNode(world, undefined, { symbol: 'Plant' })
    let top = plant
    for (let rank = 0; rank < 9; rank++) {
      const size = Math.sin((Math.PI * (rank + 2)) / 12)
      top = addPhytomer(world, top, {
        scale: 2,
        internode: { link: rank === 0 ? '/' : '<', length: 0.13, width: 0.032 - 0.0025 * rank },
        leaf: {
          length: 0.6 * size,
          width: 0.09 * size,
          xInsertionAngle: 173 * rank + 28,
          yInsertionAngle: 32,
          attributes: { Bend: bend },
        },
      }).internode
    }
    reconstruct(world, plant, { meshes: { Internode: cylinderMesh({ material: stemGreen }), Leaf: blade } })
    placeObject(world, plant, { position: [1.35 * at, 0, 0] })
  }
  return world
}

const front = { width: 880, height: 300, azimuth: -90, elevation: 12, background: '#f4f2ec' }

export const geometryScenes = {
  'unit-meshes': { build: unitMeshes, view: front },
  sweeps: { build: sweeps, view: front },
  'point-maps': { build: deformedBlades, view: { ...front, elevation: 30 } },
  prototypes: { build: cereals, view: { ...front, height: 380 } },
}
