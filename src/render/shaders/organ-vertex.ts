import { PAGE_SIZE } from '../../systems/instances/buffers.ts'
import { LISTING_GLSL } from './organ-listing.ts'
import { ORGAN_SHAPE_GLSL } from './organ-shape.ts'
import { COLOR_GLSL, LIT_VARYINGS_GLSL, SKY_SHARE_GLSL, WIND_GLSL } from './pieces.ts'

/** Texels in a row of a texture of vertex colours. */
export const VERTEX_COLOR_COLUMNS = 4096

const FETCH = /* glsl */ `
// Textures of organs hold a page in each row. A grid is the organs in a row, and the rows.
uniform vec2 grid;
uniform sampler2D poses;
uniform sampler2D previousPoses;
uniform float blend;

vec2 cellOf(float slot) {
  float row = floor((slot + 0.5) / ${PAGE_SIZE}.0);
  return (vec2(slot - row * ${PAGE_SIZE}.0, row) + 0.5) / grid;
}

vec4 fetchPart(sampler2D source, vec2 cell, float part) {
  return texture2D(source, vec2(cell.x + (part - 1.5) * 0.25 / grid.x, cell.y));
}

vec4 fetchRow(vec2 cell, float part) {
#ifdef GROWING
  vec4 row = mix(fetchPart(previousPoses, cell, part), fetchPart(poses, cell, part), blend);
#else
  vec4 row = fetchPart(poses, cell, part);
#endif
#ifdef LISTED
  row = stretchRow(row);
#endif
  return row;
}
`

const PLACE = /* glsl */ `
uniform vec2 extent;
uniform sampler2D curves;
uniform float curveRows;
uniform sampler2D feet;

void placeVertex(vec2 cell, vec4 look, inout vec3 position, inout vec3 normal) {
  vec2 taper = look.xy;
#ifdef GROWING
  vec4 before = fetchPart(previousPoses, cell, 3.0);
  taper = mix(before.xy, taper, blend);
#endif
#ifdef CURVED
  float share = organShare(extent, position.x);
  vec4 curve = sampleOrganCurve(curves, curveRows, look.z, share);
#ifdef GROWING
  curve = mix(sampleOrganCurve(curves, curveRows, before.z, share), curve, blend);
#endif
  shapeBentOrgan(fetchRow(cell, 0.0), fetchRow(cell, 1.0), fetchRow(cell, 2.0), taper, extent, curve, position, normal);
#elif defined(PLAIN)
  vec4 row0 = fetchRow(cell, 0.0), row1 = fetchRow(cell, 1.0), row2 = fetchRow(cell, 2.0);
  normal = organUnit(normal * mat3(cross(row1.xyz, row2.xyz), cross(row2.xyz, row0.xyz), cross(row0.xyz, row1.xyz)));
  vec4 local = vec4(position, 1.0);
  position = vec3(dot(row0, local), dot(row1, local), dot(row2, local));
#else
  shapeStraightOrgan(fetchRow(cell, 0.0), fetchRow(cell, 1.0), fetchRow(cell, 2.0), taper, extent, position, normal);
#endif
  vec3 foot = vec3(0.0);
#ifdef WIND
  foot = texture2D(feet, cell).xyz;
#endif
#ifdef COPIED
  moveToCopy(position, normal, foot);
#endif
#ifdef WIND
  position += windOffset(position, foot);
#endif
}
`

const PAINT = /* glsl */ `
uniform vec4 materialColor;
uniform sampler2D colors;
uniform sampler2D vertexColors;
// The vertices of the mesh, and the rows of the texture.
uniform vec2 vertexGrid;

vec4 organColor(vec2 cell, float own) {
#ifdef PAINTED
  return texture2D(colors, cell);
#elif defined(PLAIN)
  return materialColor;
#else
  vec3 shifted = floor(own * vec3(1.0 / 65536.0, 1.0 / 256.0, 1.0));
  return own < 0.0 ? materialColor : vec4((shifted - 256.0 * vec3(0.0, shifted.xy)) / 255.0, materialColor.a);
#endif
}

vec4 vertexColor(float slot, float vertex) {
  float at = slot * vertexGrid.x + vertex;
  float row = floor(at / ${VERTEX_COLOR_COLUMNS}.0);
  return texture2D(vertexColors, (vec2(at - row * ${VERTEX_COLOR_COLUMNS}.0, row) + 0.5) / vec2(${VERTEX_COLOR_COLUMNS}.0, vertexGrid.y));
}
`

/** Places the organs of a pack. Every pass shares it, so that shadows and picks match what is seen. */
export const ORGAN_VERTEX = /* glsl */ `
${ORGAN_SHAPE_GLSL}${COLOR_GLSL}
#ifdef LISTED
${LISTING_GLSL}
#endif
${FETCH}${PAINT}
#ifdef WIND
${WIND_GLSL}
#endif
#ifdef OCCLUSION
${SKY_SHARE_GLSL}
#endif
${PLACE}
// The fourth numbers are the organ's place in the pack, and the vertex's in the mesh.
attribute vec4 packPosition;
attribute vec4 packNormal;
attribute float pack;
// The first slot or entry drawn, and the organs in a pack.
uniform vec2 slots;
uniform mat4 worldToClip;
// Organs whose alpha is outside this range are not for this pass.
uniform vec2 alphaRange;

#ifdef LIT
uniform float highlightedSlot;
uniform mat4 worldToShadow;
uniform vec4 eye;
uniform vec3 towardsSun;
// The side of a texel of the shadow map, in metres.
uniform float shadowTexel;
${LIT_VARYINGS_GLSL}
#endif

#ifdef PICK
uniform float firstCode;
varying vec3 code;
#endif

void main() {
  float number = slots.x + pack * slots.y + packPosition.w;
#ifdef LISTED
  entry = listed(organList, organListRows, number);
  float slot = entry.x;
#else
  float slot = number;
#endif
  vec2 cell = cellOf(slot);
#ifdef PLAIN
  vec4 look = vec4(1.0, 1.0, 0.0, -1.0);
#else
  vec4 look = fetchPart(poses, cell, 3.0);
#endif
  vec3 position = packPosition.xyz;
  vec3 normal = packNormal.xyz;
  placeVertex(cell, look, position, normal);
  vec4 paint = organColor(cell, look.w);
  bool isDrawn = paint.a > alphaRange.x && paint.a < alphaRange.y;
  gl_Position = isDrawn ? worldToClip * vec4(position, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);

#ifdef LIT
#ifdef VERTEX_COLORS
  paint = vertexColor(slot, packNormal.w);
#endif
#ifndef ONE_COLOR
  color = surfaceColor(paint);
  bool isMarked = abs(slot - highlightedSlot) < 0.5;
#ifdef COPIED
  isMarked = isMarked || abs(entry.y - highlightedCopy) < 0.5;
#endif
  if (isMarked) color = vec4(mix(color.rgb, vec3(2.2, 0.55, 0.03), 0.85), 1.0);
#endif
  surfaceNormal = normal;
#ifdef OCCLUSION
  skyShare = skyShareAt(position);
#endif
#ifdef SHADOWS
  // Looking up the shadow just off the sunny side keeps a leaf that the sun grazes from striping itself.
  vec3 lift = shadowTexel * clamp(8.0 * dot(normal, towardsSun), -1.0, 1.0) * normal;
  shadowPosition = (worldToShadow * vec4(position + lift, 1.0)).xyz;
#endif
#ifdef GLOSS
  towardsEye = organUnit(eye.xyz - eye.w * position);
#endif
#endif

#ifdef PICK
  vec3 shifted = floor((firstCode + number) * vec3(1.0 / 65536.0, 1.0 / 256.0, 1.0));
  code = (shifted - 256.0 * vec3(0.0, shifted.xy)) / 255.0;
#endif
}
`
