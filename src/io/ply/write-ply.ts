import type { NodeEntity } from '../../components/nodes.ts'
import type { World } from '../../components/world.ts'
import { checkOptions } from '../../options.ts'
import { bakeOrgan } from '../meshes/bake.ts'
import { channelsOf, countBaked, EXPORT_OPTIONS, listOrgans, type MeshExportOptions } from '../meshes/organs.ts'
import { joinBytes, TextBuffer } from '../tables/text-buffer.ts'

/** How `writePly` writes organs. */
export interface PlyOptions extends MeshExportOptions {
  /** Writes text, which is several times larger. Default: false. */
  ascii?: boolean
}

/** Takes the values of one element, record after record. */
interface Records {
  double(value: number): void
  float(value: number): void
  int(value: number): void
  uchar(value: number): void
  end(): void
  toBytes(): Uint8Array
}

const VERTEX_BYTES = 3 * 8 + 3 * 4 + 3
const FACE_BYTES = 1 + 3 * 4 + 4

/** One or several subtrees as a PLY, z up, with a colour for each vertex and a `node_id` for each face. */
export function writePly(
  world: World,
  nodes: NodeEntity | readonly NodeEntity[],
  options: PlyOptions = {},
): Uint8Array {
  checkOptions('writePly', options, [...EXPORT_OPTIONS, 'ascii'])
  const organs = listOrgans(world, nodes, options)
  const count = countBaked(organs)
  const start = options.ascii ? textRecords : binaryRecords
  const vertices = start(VERTEX_BYTES * count.vertices)
  const faces = start((FACE_BYTES * count.corners) / 3)
  let first = 0
  for (const organ of organs) {
    const { positions, normals, triangles } = bakeOrgan(world, organ.node)
    const channels = channelsOf(organ)
    for (let at = 0; at < positions.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) vertices.double(positions[at + axis])
      for (let axis = 0; axis < 3; axis++) vertices.float(normals[at + axis])
      for (const channel of channels) vertices.uchar(Math.round(255 * channel))
      vertices.end()
    }
    for (let at = 0; at < triangles.length; at += 3) {
      faces.uchar(3)
      for (let corner = 0; corner < 3; corner++) faces.int(first + triangles[at + corner])
      faces.int(world.nodes.id[organ.node])
      faces.end()
    }
    first += positions.length / 3
  }
  const header = headerOf(options.ascii ? 'ascii' : 'binary_little_endian', count.vertices, count.corners / 3)
  return joinBytes([new TextEncoder().encode(header), vertices.toBytes(), faces.toBytes()])
}

function headerOf(format: string, vertices: number, faces: number): string {
  const properties = (type: string, names: string[]): string[] => names.map((name) => `property ${type} ${name}`)
  return [
    'ply',
    `format ${format} 1.0`,
    'comment Phytomer, z up',
    `element vertex ${vertices}`,
    ...properties('double', ['x', 'y', 'z']),
    ...properties('float', ['nx', 'ny', 'nz']),
    ...properties('uchar', ['red', 'green', 'blue']),
    `element face ${faces}`,
    'property list uchar int vertex_indices',
    'property int node_id',
    'end_header\n',
  ].join('\n')
}

function binaryRecords(size: number): Records {
  const view = new DataView(new ArrayBuffer(size))
  let used = 0
  const take = (bytes: number): number => {
    used += bytes
    return used - bytes
  }
  return {
    double: (value) => view.setFloat64(take(8), value, true),
    float: (value) => view.setFloat32(take(4), value, true),
    int: (value) => view.setInt32(take(4), value, true),
    uchar: (value) => view.setUint8(take(1), value),
    end: () => undefined,
    toBytes: () => new Uint8Array(view.buffer),
  }
}

function textRecords(): Records {
  const out = new TextBuffer()
  let separator = ''
  function write(value: number): void {
    out.text(separator)
    out.number(value)
    separator = ' '
  }
  return {
    double: write,
    float: (value) => write(Math.round(value * 1e6) / 1e6),
    int: write,
    uchar: write,
    end() {
      out.text('\n')
      separator = ''
    },
    toBytes: () => out.toBytes(),
  }
}
