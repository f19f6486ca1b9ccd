/** Conversions between sRGB and linear light. */
export const COLOR_GLSL = /* glsl */ `
// Ian Taylor's fits of the sRGB curve and its inverse, which are cheaper than powers.
vec3 decodeColor(vec3 c) {
  return c * (c * (c * 0.305306011 + 0.682171111) + 0.012522878);
}

vec3 encodeColor(vec3 c) {
  vec3 root2 = sqrt(max(c, 0.0031308));
  vec3 root4 = sqrt(root2);
  return min(12.92 * c, 0.662002687 * root2 + 0.68412206 * root4 - 0.323583601 * sqrt(root4) - 0.022541147 * c);
}

// Files hold greens far purer than chlorophyll's, which glare in sunlight. Any colour that a leaf can have is kept.
vec3 temperGreen(vec3 c) {
  return c + max(c.g - 4.0 * max(c.r, c.b), 0.0) * vec3(0.11, -0.56, 0.025);
}

vec4 surfaceColor(vec4 paint) {
#ifdef CHOSEN_COLORS
  return vec4(decodeColor(paint.rgb), paint.a);
#else
  return vec4(temperGreen(decodeColor(paint.rgb)), paint.a);
#endif
}

// Leaves middle tones alone and rolls the brightest off, keeping their hue.
vec3 softenHighlights(vec3 c) {
  float peak = max(max(c.r, c.g), max(c.b, 0.8));
  return c * (1.0 - 0.04 / (peak - 0.6)) / peak;
}
`

/** What a lit organ's vertices hand to its pixels. A software rasteriser pays for each number in each triangle. */
export const LIT_VARYINGS_GLSL = /* glsl */ `
varying vec3 surfaceNormal;
#ifndef ONE_COLOR
varying vec4 color;
#endif
#ifdef OCCLUSION
varying float skyShare;
#endif
#ifdef SHADOWS
varying vec3 shadowPosition;
#endif
#ifdef GLOSS
varying vec3 towardsEye;
#endif
`

/** A sway that is continuous in space within a plant, so that organs which touch stay joined. */
export const WIND_GLSL = /* glsl */ `
// Strength from 0 to 1, time in seconds, the height of the scene and that of its ground.
uniform vec4 wind;

vec3 windOffset(vec3 position, vec3 foot) {
  vec3 local = (position - vec3(foot.xy, max(foot.z, wind.w))) / wind.z;
  vec2 field = foot.xy / wind.z;
  float height = clamp(local.z, 0.0, 1.0);
  float time = wind.y;
  float own = 6.283 * fract(dot(field, vec2(3.71, 5.37)));
  float gust = 0.55 + 0.45 * sin(1.1 * time - 1.3 * field.x + sin(0.37 * time + 0.9 * field.y));
  vec2 lean = 0.09 * gust * vec2(1.0 + 0.4 * sin(2.9 * time + own), 0.3 * sin(2.1 * time + 2.0 * own));
  float reach = min(length(local.xy), 0.35) * min(5.0 * height, 1.0);
  float flutter = 0.05 * gust * reach * sin(6.3 * time + own + dot(local, vec3(7.0, 9.0, 11.0)));
  return wind.x * wind.z * vec3(lean * height * height, flutter);
}
`

/** The share of the sky that a point sees. */
export const SKY_SHARE_GLSL = /* glsl */ `
uniform sampler2D skyShares;
uniform vec3 skyOrigin;
uniform vec3 skyScale;

float skyShareAt(vec3 position) {
  vec3 at = (position - skyOrigin) * skyScale;
  vec4 weights = max(1.0 - abs(4.0 * clamp(at.z, 0.0, 1.0) - vec4(0.0, 1.0, 2.0, 3.0)), 0.0);
  return 1.0 - dot(weights, 1.0 - texture2D(skyShares, at.xy));
}
`

/** The sun's shadows, from a depth map in whose space, from 0 to 1, `at` lies. */
export const SHADOW_GLSL = /* glsl */ `
uniform sampler2D shadowMap;
uniform float shadowSize;

// Four comparisons, blended as a linear filter would blend them.
float sunlitAt(vec3 at) {
  vec2 place = at.xy * shadowSize - 0.5;
  vec2 blend = fract(place);
  vec2 low = (place - blend + 0.5) / shadowSize;
  vec2 high = low + 1.0 / shadowSize;
  vec4 lit = step(min(at.z, 0.9999), vec4(
    texture2D(shadowMap, low).r,
    texture2D(shadowMap, vec2(high.x, low.y)).r,
    texture2D(shadowMap, vec2(low.x, high.y)).r,
    texture2D(shadowMap, high).r));
  vec2 rows = mix(lit.xz, lit.yw, blend.x);
  return mix(rows.x, rows.y, blend.y);
}

// 1 inside the map, falling to 0 at its edge.
float shadowCover(vec3 at) {
  vec2 fromCentre = abs(at.xy - 0.5);
  return clamp(40.0 * (0.5 - max(fromCentre.x, fromCentre.y)), 0.0, 1.0);
}
`

/** Fades an sRGB colour with its distance in metres. */
export const HAZE_GLSL = /* glsl */ `
// The colour of the air, and how many times a metre of it halves what is seen.
uniform vec4 haze;

// A macro, so that in clear air no distance is computed.
#ifdef HAZE
#define hazed(color, distance) mix(haze.rgb, color, exp2(-haze.a * max(distance, 0.0)))
#else
#define hazed(color, distance) (color)
#endif
`

/** Texels in a row of a texture that holds a list. */
export const LIST_COLUMNS = 2048

export const LIST_GLSL = /* glsl */ `
vec4 listed(sampler2D list, float rows, float at) {
  float row = floor(at / ${LIST_COLUMNS}.0);
  return texture2D(list, (vec2(at - row * ${LIST_COLUMNS}.0, row) + 0.5) / vec2(${LIST_COLUMNS}.0, rows));
}
`

const FRAGMENT_DEPTH = '#extension GL_EXT_frag_depth : require\n'

/** Starts a shader with its precision and switches. */
export function withDefines(defines: readonly string[], source: string): string {
  const extension = defines.includes('LEAF_DEPTHS') && source.includes('gl_FragDepthEXT') ? FRAGMENT_DEPTH : ''
  return `${extension}precision highp float;\nprecision highp sampler2D;\n${defines.map((name) => `#define ${name}\n`).join('')}${source}`
}
