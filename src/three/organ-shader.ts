import { ORGAN_SHAPE_GLSL } from '../render/shaders/organ-shape.ts'

/** Texels in a row of a texture of vertex colours. */
export const VERTEX_COLOR_COLUMNS = 2048

/** The sources of one of three's own materials. */
interface Sources {
  vertexShader: string
  fragmentShader: string
}

const VARYINGS = /* glsl */ `
// Linear colour and alpha, then whether each of the two replaces the material's.
flat varying vec2 vOrganOwns;
varying vec4 vOrganColor;
`

const PLACE = /* glsl */ `
${ORGAN_SHAPE_GLSL}${VARYINGS}
attribute vec4 organRow0, organRow1, organRow2, organLook;
attribute vec4 earlierRow0, earlierRow1, earlierRow2, earlierLook;
attribute vec4 organPaint;
uniform float organBlend;
uniform sampler2D organCurves;
uniform vec2 organExtent;
uniform bool organIsPainted;
uniform sampler2D organVertexColors;
// The vertices of the mesh if each has a colour, otherwise 0.
uniform int organColoredVertices;

void placeOrgan(inout vec3 point, inout vec3 direction) {
  vec4 row0 = mix(earlierRow0, organRow0, organBlend);
  vec4 row1 = mix(earlierRow1, organRow1, organBlend);
  vec4 row2 = mix(earlierRow2, organRow2, organBlend);
  vec2 taper = mix(earlierLook.xy, organLook.xy, organBlend);
  if (organLook.z + earlierLook.z == 0.0) {
    shapeStraightOrgan(row0, row1, row2, taper, organExtent, point, direction);
    return;
  }
  float share = organShare(organExtent, point.x);
  float rows = float(textureSize(organCurves, 0).y);
  vec4 earlier = sampleOrganCurve(organCurves, rows, earlierLook.z, share);
  vec4 curve = mix(earlier, sampleOrganCurve(organCurves, rows, organLook.z, share), organBlend);
  shapeBentOrgan(row0, row1, row2, taper, organExtent, curve, point, direction);
}

void paintOrgan() {
  vec4 paint = organIsPainted ? organPaint : vec4(vec3(ivec3(organLook.w) >> ivec3(16, 8, 0) & 255) / 255.0, 1.0);
  if (organColoredVertices > 0) {
    int at = gl_InstanceID * organColoredVertices + gl_VertexID;
    paint = texelFetch(organVertexColors, ivec2(at % ${VERTEX_COLOR_COLUMNS}, at / ${VERTEX_COLOR_COLUMNS}), 0);
  }
  vec3 curved = pow((paint.rgb + 0.055) / 1.055, vec3(2.4));
  vOrganColor = vec4(mix(paint.rgb / 12.92, curved, step(0.04045, paint.rgb)), paint.a);
  vOrganOwns = vec2(organIsPainted || organLook.w >= 0.0, organIsPainted);
}
`

const START = /* glsl */ `
  if (organIsPainted && organPaint.a == 0.0) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    return;
  }
  vec3 organPoint = position;
  vec3 organDirection = normal;
  placeOrgan(organPoint, organDirection);
  paintOrgan();
`

/** A light's `normalBias` must lift a point off the side that is seen, or a leaf's back would shade itself. */
const FACE_THE_EYE = /* glsl */ `
  if (dot(transformedNormal, isOrthographic ? vec3(0.0, 0.0, -1.0) : mvPosition.xyz) > 0.0) transformedNormal *= -1.0;
`

const PAINT = /* glsl */ `
  diffuseColor = mix(diffuseColor, vOrganColor, vOrganOwns.xxxy);
`

const MAIN = /void main\s*\(\)\s*\{/

/** Makes one of three's materials shape and colour its mesh as an organ. Its lighting is left as it is. */
export function addOrganCode(sources: Sources): void {
  sources.vertexShader = sources.vertexShader
    .replace(MAIN, `${PLACE}\n$&${START}`)
    .replace('#include <beginnormal_vertex>', '$&\nobjectNormal = organDirection;')
    .replace('#include <begin_vertex>', '$&\ntransformed = organPoint;')
    .replace('#include <shadowmap_vertex>', `${FACE_THE_EYE}$&`)
  sources.fragmentShader = sources.fragmentShader
    .replace(MAIN, `${VARYINGS}$&`)
    .replace('#include <map_fragment>', `${PAINT}$&`)
    // Older releases of three pack a shadow's depth into a colour, which no polygon offset reaches.
    .replace(
      /float (fragCoordZ|dist) = (?:0\.5 \* vHighPrecisionZW|length\( vWorldPosition).*;/,
      '$&\n$1 += 2.0 * fwidth($1);',
    )
}
