import type { TextBuffer } from '../tables/text-buffer.ts'
import type { MeshParts } from './read-mesh.ts'

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

/** A length in a file's unit, with no digits that only the conversion made. */
export function inFileUnits(metres: number, unitsPerMetre: number): number {
  const exact = metres * unitsPerMetre
  const short = Math.round(exact * 1e10) / 1e10
  return short / unitsPerMetre === metres ? short : exact
}

/** Writes the children of a `mesh` element that OPF and GWA have in common. */
export function writeMeshParts(out: TextBuffer, mesh: MeshParts, unitsPerMetre: number): void {
  writeList(
    out,
    'points',
    mesh.positions.map((coordinate) => inFileUnits(coordinate, unitsPerMetre)),
  )
  if (mesh.normals) writeList(out, 'normals', mesh.normals)
  if (mesh.textureCoordinates) writeList(out, 'textureCoords', mesh.textureCoordinates)
  const { triangles } = mesh
  out.text('\t\t\t<faces>\n')
  for (let at = 0; at < triangles.length; at += 3) {
    out.text(`\t\t\t\t<face Id="${at / 3}">${triangles[at]} ${triangles[at + 1]} ${triangles[at + 2]}</face>\n`)
  }
  out.text('\t\t\t</faces>\n')
}

function writeList(out: TextBuffer, name: string, numbers: Float64Array): void {
  out.text(`\t\t\t<${name}>`)
  for (let at = 0; at < numbers.length; at++) {
    if (at > 0) out.text(' ')
    out.number(numbers[at])
  }
  out.text(`</${name}>\n`)
}
