import { LIST_GLSL } from './pieces.ts'

/** For organs that are drawn from a list, each perhaps enlarged, and perhaps in a display copy. */
export const LISTING_GLSL = /* glsl */ `
${LIST_GLSL}
uniform sampler2D organList;
uniform float organListRows;
uniform sampler2D placements;
uniform float placementRows;
uniform float highlightedCopy;
uniform vec3 meshCentre;
// 1 for the axes of the mesh along which it widens.
uniform vec3 widthAxes;
// The organ's slot, its copy, and the factors on its length and its width.
vec4 entry;

vec4 stretchRow(vec4 row) {
  vec3 stretched = row.xyz * mix(entry.zzz, entry.www, widthAxes);
  return vec4(stretched, row.w + dot(row.xyz - stretched, meshCentre));
}

void moveToCopy(inout vec3 position, inout vec3 normal, inout vec3 foot) {
  vec4 row0 = listed(placements, placementRows, 3.0 * entry.y);
  vec4 row1 = listed(placements, placementRows, 3.0 * entry.y + 1.0);
  vec4 row2 = listed(placements, placementRows, 3.0 * entry.y + 2.0);
  mat3 turn = mat3(row0.xyz, row1.xyz, row2.xyz);
  position = position * turn + vec3(row0.w, row1.w, row2.w);
  foot = foot * turn + vec3(row0.w, row1.w, row2.w);
  normal = organUnit(normal * turn);
}
`
