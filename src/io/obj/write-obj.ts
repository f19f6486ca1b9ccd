import type { NodeEntity } from '../../components/nodes.ts'
import { tableOf, type World } from '../../components/world.ts'
import { checkOptions } from '../../options.ts'
import { bakeOrgan } from '../meshes/bake.ts'
import { channelsOf, countBaked, EXPORT_OPTIONS, listOrgans, type MeshExportOptions } from '../meshes/organs.ts'
import { TextBuffer } from '../tables/text-buffer.ts'

/** One or several subtrees as a Wavefront OBJ, z up: a group for each organ, such as `Leaf_12`, with vertex colours. */
export function writeObj(
  world: World,
  nodes: NodeEntity | readonly NodeEntity[],
  options: MeshExportOptions = {},
): Uint8Array {
  checkOptions('writeObj', options, EXPORT_OPTIONS)
  const organs = listOrgans(world, nodes, options)
  countBaked(organs)
  const out = new TextBuffer()
  out.text('# Phytomer, z up\n')
  let first = 1
  for (const organ of organs) {
    const { positions, normals, triangles } = bakeOrgan(world, organ.node)
    const name = tableOf(world, organ.node).symbol.replace(/[^\p{L}\p{N}_.-]/gu, '_')
    out.text(`g ${name}_${world.nodes.id[organ.node]}\n`)
    writeVectors(out, 'v', positions, ` ${channelsOf(organ).map(rounded).join(' ')}\n`)
    writeVectors(out, 'vn', normals.map(rounded), '\n')
    for (let at = 0; at < triangles.length; at++) {
      out.text(at % 3 === 0 ? 'f ' : ' ')
      out.number(first + triangles[at])
      out.text('//')
      out.number(first + triangles[at])
      if (at % 3 === 2) out.text('\n')
    }
    first += positions.length / 3
  }
  return out.toBytes()
}

function rounded(value: number): number {
  return Math.round(value * 1e4) / 1e4
}

function writeVectors(out: TextBuffer, keyword: string, vectors: Float64Array, ending: string): void {
  for (let at = 0; at < vectors.length; at++) {
    if (at % 3 === 0) out.text(keyword)
    out.text(' ')
    out.number(vectors[at])
    if (at % 3 === 2) out.text(ending)
  }
}
