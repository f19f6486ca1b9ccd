import { IMPOSTOR_SIZE } from '../detail/plant-levels.ts'
import { LIGHT_PIXEL_GLSL, LIGHTING_GLSL } from './organ-fragment.ts'
import { COLOR_GLSL, LIST_GLSL, LIT_VARYINGS_GLSL, SKY_SHARE_GLSL, WIND_GLSL } from './pieces.ts'

/** Tiles in a row of the atlas. */
export const ATLAS_COLUMNS = 16

const PICTURE_START = /* glsl */ `
${COLOR_GLSL}${LIT_VARYINGS_GLSL}
uniform vec4 materialColor;

// A translucent organ covers that share of the texels.
vec3 coveringColor() {
#ifdef ONE_COLOR
  vec4 color = surfaceColor(materialColor);
#endif
  if (color.a < fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.002) discard;
  return color.rgb;
}
`

/** Writes the square root of the linear colour, with an alpha of ½ for a sheet and 1 for a solid. */
export const IMPOSTOR_COLOR_FRAGMENT = /* glsl */ `
${PICTURE_START}
uniform vec3 transmission;

void main() {
  gl_FragColor = vec4(sqrt(coveringColor()), transmission.r > 0.0 ? 0.5 : 1.0);
}
`

/** Writes the normal of the side in view, along the axes of the picture, and the depth. */
export const IMPOSTOR_SHAPE_FRAGMENT = /* glsl */ `
${PICTURE_START}
uniform mat3 viewAxes;

void main() {
  coveringColor();
  vec3 normal = normalize(surfaceNormal + 1e-9) * (2.0 * float(gl_FrontFacing) - 1.0);
  gl_FragColor = vec4(0.5 + 0.5 * (normal * viewAxes), gl_FragCoord.z);
}
`

const CARD_VARYINGS = /* glsl */ `
varying vec2 place;
varying vec3 cardPosition;
varying vec3 cardRight;
// How far towards the sun from the centre, in radii of the plant.
varying float sunward;
// The unit vector towards the eye, and half the depth of the plant.
varying vec4 cardBack;
`

export const CARD_VERTEX = /* glsl */ `
${LIST_GLSL}${CARD_VARYINGS}
#ifdef WIND
${WIND_GLSL}
#endif
attribute vec3 cardCorner;
uniform sampler2D cards;
uniform float cardRows;
uniform float atlasRows;
uniform mat4 worldToClip;
uniform vec3 towardsSun;

void main() {
  vec4 centre = listed(cards, cardRows, 3.0 * cardCorner.z);
  vec4 right = listed(cards, cardRows, 3.0 * cardCorner.z + 1.0);
  vec4 up = listed(cards, cardRows, 3.0 * cardCorner.z + 2.0);
  float row = floor((centre.w + 0.5) / ${ATLAS_COLUMNS}.0);
  vec2 inTile = 0.5 + (0.5 - 0.1 / ${IMPOSTOR_SIZE}.0) * cardCorner.xy;
  place = (vec2(centre.w - row * ${ATLAS_COLUMNS}.0, row) + inTile) / vec2(${ATLAS_COLUMNS}.0, atlasRows);
  cardPosition = centre.xyz + cardCorner.x * right.xyz + cardCorner.y * up.xyz;
  sunward = dot(cardPosition - centre.xyz, towardsSun) / right.w;
#ifdef WIND
  cardPosition.xy += windOffset(vec3(centre.xy, cardPosition.z), vec3(centre.xy, up.w)).xy;
#endif
  cardRight = normalize(right.xyz);
  cardBack = vec4(normalize(cross(cardRight, up.xyz)), right.w);
  gl_Position = worldToClip * vec4(cardPosition, 1.0);
}
`

/**
 * Lights each texel as the organ that it shows. The nearest texel is taken, never a mean, which samples a crown as its
 * triangles would: cover and colour then hold at any distance, where a mipmap with an alpha test thins or fills it.
 */
export const CARD_FRAGMENT = /* glsl */ `
${CARD_VARYINGS}${LIGHTING_GLSL}
#ifdef OCCLUSION
${SKY_SHARE_GLSL}
#endif
uniform sampler2D impostorColors;
uniform sampler2D impostorShapes;
uniform vec3 transmission;
uniform mat4 worldToShadow;
uniform float shadowTexel;

void main() {
  vec4 paint = texture2D(impostorColors, place);
  if (paint.a < 0.25) discard;
  vec4 shape = texture2D(impostorShapes, place);
  vec3 position = cardPosition + cardBack.xyz * cardBack.w * (1.0 - 2.0 * shape.a);
  vec4 color = vec4(paint.rgb * paint.rgb, 1.0);
  vec3 normal = mat3(cardRight, cross(cardBack.xyz, cardRight), cardBack.xyz) * (2.0 * shape.xyz - 1.0);
  vec3 throughput = transmission * step(paint.a, 0.75);
  vec3 towardsEye = cardBack.xyz;
#ifdef OCCLUSION
  float skyShare = skyShareAt(position);
#endif
#ifdef SHADOWS
  vec3 lift = shadowTexel * clamp(8.0 * dot(normal, towardsSun), -1.0, 1.0) * normal;
  vec3 shadowPosition = (worldToShadow * vec4(position + lift, 1.0)).xyz;
  // The side of a crown that is turned from the sun lies in its shade.
  float exposure = clamp(0.3 + 1.6 * (sunward + dot(cardBack.xyz, towardsSun) * (1.0 - 2.0 * shape.a)), 0.1, 1.5);
#endif
${LIGHT_PIXEL_GLSL}
}
`

/** The sun's picture of a plant is from a few degrees off, so its leaves are set back by a little of the crown's depth. */
export const CARD_DEPTH_FRAGMENT = /* glsl */ `
${CARD_VARYINGS}
uniform sampler2D impostorColors;
uniform sampler2D impostorShapes;
uniform mat4 worldToClip;

void main() {
  if (texture2D(impostorColors, place).a < 0.25) discard;
#ifdef LEAF_DEPTHS
  float towardsSun = cardBack.w * (0.92 - 2.0 * texture2D(impostorShapes, place).a);
  gl_FragDepthEXT = gl_FragCoord.z + 0.5 * towardsSun * (worldToClip * vec4(cardBack.xyz, 0.0)).z;
#endif
  gl_FragColor = vec4(1.0);
}
`
