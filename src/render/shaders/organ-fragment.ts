import { COLOR_GLSL, HAZE_GLSL, LIT_VARYINGS_GLSL, SHADOW_GLSL } from './pieces.ts'

/** What `LIGHT_PIXEL_GLSL` needs declared. */
export const LIGHTING_GLSL = /* glsl */ `
${COLOR_GLSL}${HAZE_GLSL}
uniform vec3 towardsSun;
uniform vec3 sunLight;
uniform vec3 skyLight;
uniform vec3 groundLight;
// How far shade darkens: the sun's shadows, then the want of sky.
uniform vec2 shadeDepth;
// The colour of highlights, and their exponent.
uniform vec4 specular;
#ifdef SHADOWS
${SHADOW_GLSL}
#endif
`

/**
 * Statements that light both sides of a surface, in linear light, and write premultiplied sRGB. They read `color`,
 * `normal` (of the side in view) and `throughput` (the light passed on for each unit reflected) and, for their effects,
 * `skyShare`, `towardsEye`, `shadowPosition` and `exposure` (a factor on the sun where no shadow map reaches).
 */
export const LIGHT_PIXEL_GLSL = /* glsl */ `
#ifdef OCCLUSION
  float sky = mix(1.0, skyShare, shadeDepth.y);
#else
  float sky = 1.0;
#endif
  float facing = dot(normal, towardsSun);
  // Where no shadow map reaches, the sun gets through about as often as the sky does.
  float sunlit = sky;
#ifdef SHADOWS
  sunlit = mix(min(sky * exposure, 1.0), mix(1.0, sunlitAt(shadowPosition), shadeDepth.x), shadowCover(shadowPosition));
#endif
  float upward = 0.5 + 0.5 * normal.z;
  vec3 front = sky * mix(groundLight, skyLight, upward) + sunlit * max(facing, 0.0) * sunLight;
  vec3 behind = sky * mix(skyLight, groundLight, upward) + sunlit * max(-facing, 0.0) * sunLight;
  vec3 light = color.rgb * (front + throughput * behind);
#ifdef GLOSS
  float glint = pow(max(dot(normal, normalize(towardsSun + towardsEye)), 1e-4), specular.a);
  float grazing = 1.0 - min(abs(dot(normal, towardsEye)), 1.0);
  grazing *= grazing;
  light += specular.rgb * glint * sunlit * clamp(4.0 * facing, 0.0, 1.0) * sunLight;
  light += (0.012 + 0.12 * grazing * grazing) * upward * sky * skyLight;
#endif
  gl_FragColor = vec4(hazed(encodeColor(softenHighlights(light)), 1.0 / gl_FragCoord.w), 1.0) * color.a;
`

export const LIT_FRAGMENT = /* glsl */ `
${LIGHTING_GLSL}${LIT_VARYINGS_GLSL}
uniform vec3 transmission;
uniform vec4 materialColor;

void main() {
#ifdef ONE_COLOR
  vec4 color = surfaceColor(materialColor);
#endif
  float side = 2.0 * float(gl_FrontFacing) - 1.0;
  vec3 normal = surfaceNormal * (side * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-12)));
  vec3 throughput = transmission;
  const float exposure = 1.0;
${LIGHT_PIXEL_GLSL}
}
`

export const DEPTH_FRAGMENT = /* glsl */ `
void main() {
  gl_FragColor = vec4(1.0);
}
`

export const EDGE_FRAGMENT = /* glsl */ `
uniform vec4 edgeColor;

void main() {
  gl_FragColor = vec4(edgeColor.rgb, 1.0) * edgeColor.a;
}
`

export const PICK_FRAGMENT = /* glsl */ `
varying vec3 code;

void main() {
  gl_FragColor = vec4(code, 1.0);
}
`
