import { CURVE_SAMPLES } from '../../geometry/organ-shape.ts'

/** Curves in one row of the curve texture, which holds `Instances.curves` as RGBA floats, a texel a sample. */
export const CURVES_PER_ROW = 64

/**
 * GLSL that gives a shared mesh the shape of one organ, as `writeOrganPositions` does. It declares no uniform and no
 * attribute, so any engine's vertex shader can include it.
 *
 * `rows` are the first three vectors of an instance, `taper` the first half of its fourth, and `extent` the least x of
 * the mesh and its span in x. Position and normal go in as the mesh has them and come out in the world.
 */
export const ORGAN_SHAPE_GLSL = /* glsl */ `
vec3 organUnit(vec3 v) {
  return v * inversesqrt(max(dot(v, v), 1e-36));
}

float organShare(vec2 extent, float x) {
  return extent.y > 0.0 ? (x - extent.x) / extent.y : 0.0;
}

// The cofactors of the map's Jacobian, which keep a normal square to its surface under taper and uneven scale.
// Unlike the inverse transpose they survive a thickness of 0.
vec3 organNormal(vec3 x, vec3 y, vec3 z, vec2 taper, float factor, vec2 extent, vec3 position, vec3 normal) {
  float slope = extent.y > 0.0 ? (taper.y - taper.x) / extent.y : 0.0;
  vec3 along = x + slope * (position.y * y + position.z * z);
  return organUnit(normal.x * factor * cross(y, z) + normal.y * cross(z, along) + normal.z * cross(along, y));
}

void shapeStraightOrgan(vec4 row0, vec4 row1, vec4 row2, vec2 taper, vec2 extent, inout vec3 position, inout vec3 normal) {
  float factor = mix(taper.x, taper.y, organShare(extent, position.x));
  vec3 x = vec3(row0.x, row1.x, row2.x);
  vec3 y = vec3(row0.y, row1.y, row2.y);
  vec3 z = vec3(row0.z, row1.z, row2.z);
  normal = organNormal(x, y, z, taper, factor, extent, position, normal);
  vec4 local = vec4(position.x, factor * position.yz, 1.0);
  position = vec3(dot(row0, local), dot(row1, local), dot(row2, local));
}

// The x and z of a curve at a share of its length, then those of its tangent.
vec4 sampleOrganCurve(sampler2D curves, float rows, float curve, float share) {
  float place = share * ${CURVE_SAMPLES - 1}.0;
  float first = clamp(floor(place), 0.0, ${CURVE_SAMPLES - 2}.0);
  float row = floor((curve + 0.5) / ${CURVES_PER_ROW}.0);
  float column = (curve - row * ${CURVES_PER_ROW}.0) * ${CURVE_SAMPLES}.0 + first;
  vec2 texel = 1.0 / vec2(${CURVES_PER_ROW * CURVE_SAMPLES}.0, rows);
  vec2 at = (vec2(column, row) + 0.5) * texel;
  return mix(texture2D(curves, at), texture2D(curves, at + vec2(texel.x, 0.0)), place - first);
}

void shapeBentOrgan(vec4 row0, vec4 row1, vec4 row2, vec2 taper, vec2 extent, vec4 curve, inout vec3 position, inout vec3 normal) {
  float factor = mix(taper.x, taper.y, organShare(extent, position.x));
  vec3 x = vec3(row0.x, row1.x, row2.x);
  vec3 y = vec3(row0.y, row1.y, row2.y);
  vec3 z = vec3(row0.z, row1.z, row2.z);
  float thickness = length(z);
  vec3 heading = organUnit(x);
  vec3 up = organUnit(thickness > 0.0 ? z : cross(x, y));
  vec3 along = length(x) * (heading * curve.z + up * curve.w);
  vec3 across = thickness * (up * curve.z - heading * curve.w);
  normal = organNormal(along, y, across, taper, factor, extent, position, normal);
  vec3 centre = vec3(row0.w, row1.w, row2.w) + x * extent.x + extent.y * length(x) * (heading * curve.x + up * curve.y);
  position = centre + factor * (position.y * y + position.z * across);
}
`
