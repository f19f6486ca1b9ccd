import { HAZE_GLSL, SHADOW_GLSL, SKY_SHARE_GLSL } from './pieces.ts'

/** Covers the picture, with the ray that each pixel sees. */
export const BACKDROP_VERTEX = /* glsl */ `
attribute vec2 corner;
uniform mat4 clipToWorld;
varying vec3 rayStart;
varying vec3 ray;
varying float heightInPicture;

vec3 unproject(float depth) {
  vec4 point = clipToWorld * vec4(corner, depth, 1.0);
  return point.xyz / point.w;
}

void main() {
  rayStart = unproject(-1.0);
  ray = unproject(0.5) - rayStart;
  heightInPicture = 0.5 + 0.5 * corner.y;
  gl_Position = vec4(corner, 1.0, 1.0);
}
`

/** The sky or a plain colour, and soil that fades into it behind the plants. Colours are premultiplied sRGB. */
export const BACKDROP_FRAGMENT = /* glsl */ `
${HAZE_GLSL}
uniform vec4 lowColor;
uniform vec4 highColor;
// Where the sky is palest, from 0 at the bottom of the picture to 1 at its top.
uniform float horizon;
uniform vec4 soilColor;
// The centre of the plot, and the height of the ground.
uniform vec3 plotCentre;
// Soil has faded by dot(soilFade.xy, point) + soilFade.z, from 0 to 1. The last number is the size of its grain.
uniform vec4 soilFade;
uniform sampler2D grain;
varying vec3 rayStart;
varying vec3 ray;
varying float heightInPicture;

void main() {
  vec4 color = mix(lowColor, highColor, smoothstep(-0.15, 0.6, heightInPicture - horizon));
#ifdef GROUND
  float reach = (plotCentre.z - rayStart.z) / min(ray.z, -1e-12);
  vec2 point = rayStart.xy + reach * ray.xy - plotCentre.xy;
  float outside = dot(soilFade.xy, point) + soilFade.z;
  float cover = soilColor.a * step(0.0, reach) * (1.0 - smoothstep(0.0, 1.0, outside));
  float clods = texture2D(grain, point / soilFade.w).r - 0.5;
  color = mix(color, vec4(hazed(soilColor.rgb * (1.0 + 0.3 * clods), reach * length(ray)), 1.0), cover);
#endif
  gl_FragColor = color;
}
`

/** A rectangle of ground, which can be put behind every organ whatever its depth. */
export const GROUND_SHADE_VERTEX = /* glsl */ `
attribute vec2 corner;
uniform mat4 worldToClip;
uniform mat4 worldToShadow;
uniform vec4 shadeArea;
uniform vec3 plotCentre;
varying vec3 position;
varying vec3 shadowPosition;

void main() {
  position = vec3(mix(shadeArea.xy, shadeArea.zw, 0.5 + 0.5 * corner), plotCentre.z);
#ifdef SHADOWS
  shadowPosition = (worldToShadow * vec4(position, 1.0)).xyz;
#else
  shadowPosition = position;
#endif
  gl_Position = worldToClip * vec4(position, 1.0);
#ifdef BEHIND_ALL
  gl_Position.z = gl_Position.w * 0.999999;
#endif
}
`

/** Darkens whatever is behind it where plants hide the sun and the sky. */
export const GROUND_SHADE_FRAGMENT = /* glsl */ `
${SHADOW_GLSL}${SKY_SHARE_GLSL}${HAZE_GLSL}
varying vec3 position;
varying vec3 shadowPosition;

// Samples on a sunflower spiral that is turned from pixel to pixel, which trades bands for fine grain.
float softShade(vec3 at) {
  float turn = 6.283 * fract(52.983 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584))));
  vec2 direction = vec2(cos(turn), sin(turn)) * (0.0016 + 0.0001 * float(SAMPLES));
  float shade = 0.0;
  for (int tap = 0; tap < SAMPLES; tap++) {
    vec2 offset = direction * sqrt((float(tap) + 0.5) / float(SAMPLES));
    shade += step(texture2D(shadowMap, at.xy + offset).r, min(at.z, 0.9999));
    direction = mat2(-0.73737, 0.67549, -0.67549, -0.73737) * direction;
  }
  return shade / float(SAMPLES);
}

void main() {
  float hidden = 0.0;
#ifdef OCCLUSION
  vec2 fromCentre = abs(((position - skyOrigin) * skyScale).xy - 0.5);
  hidden = (1.0 - skyShareAt(position)) * smoothstep(0.0, 0.12, 0.5 - max(fromCentre.x, fromCentre.y));
#endif
  float shade = hidden;
#ifdef SHADOWS
  float blocked = SAMPLES > 4 ? softShade(shadowPosition) : 1.0 - sunlitAt(shadowPosition);
  shade = mix(hidden, blocked, shadowCover(shadowPosition));
#endif
  float darkness = 1.0 - (1.0 - 0.42 * shade) * (1.0 - 0.5 * hidden);
  gl_FragColor = vec4(hazed(vec3(0.06, 0.065, 0.09), 1.0 / gl_FragCoord.w), 1.0) * darkness;
}
`

export const SPRITE_VERTEX = /* glsl */ `
attribute vec2 corner;
// Left, bottom, right and top, in clip space.
uniform vec4 area;
varying vec2 place;

void main() {
  place = 0.5 + vec2(0.5, -0.5) * corner;
  gl_Position = vec4(mix(area.xy, area.zw, 0.5 + 0.5 * corner), 0.0, 1.0);
}
`

export const SPRITE_FRAGMENT = /* glsl */ `
uniform sampler2D picture;
varying vec2 place;

void main() {
  gl_FragColor = texture2D(picture, place);
}
`
