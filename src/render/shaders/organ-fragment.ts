import { COLOR_GLSL, LIT_VARYINGS_GLSL, SHADOW_GLSL } from './pieces.ts'

/** Lights both sides of an organ, in linear light, and writes premultiplied sRGB. */
export const LIT_FRAGMENT = /* glsl */ `
${COLOR_GLSL}
uniform vec3 towardsSun;
uniform vec3 sunLight;
uniform vec3 skyLight;
uniform vec3 groundLight;
// How far shade darkens: the sun's shadows, then the want of sky.
uniform vec2 shadeDepth;
// The light that passes through, for each unit reflected.
uniform vec3 transmission;
// The colour of highlights, and their exponent.
uniform vec4 specular;
uniform vec4 materialColor;
${LIT_VARYINGS_GLSL}
#ifdef SHADOWS
${SHADOW_GLSL}
#endif

void main() {
#ifdef ONE_COLOR
  vec4 color = surfaceColor(materialColor);
#endif
#ifdef OCCLUSION
  float sky = mix(1.0, skyShare, shadeDepth.y);
#else
  float sky = 1.0;
#endif
  float side = 2.0 * float(gl_FrontFacing) - 1.0;
  vec3 normal = surfaceNormal * (side * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-12)));
  float facing = dot(normal, towardsSun);
  // Where no shadow map reaches, the sun gets through about as often as the sky does.
  float sunlit = sky;
#ifdef SHADOWS
  sunlit = mix(sky, mix(1.0, sunlitAt(shadowPosition), shadeDepth.x), shadowCover(shadowPosition));
#endif
  float upward = 0.5 + 0.5 * normal.z;
  vec3 front = sky * mix(groundLight, skyLight, upward) + sunlit * max(facing, 0.0) * sunLight;
  vec3 behind = sky * mix(skyLight, groundLight, upward) + sunlit * max(-facing, 0.0) * sunLight;
  vec3 light = color.rgb * (front + transmission * behind);
#ifdef GLOSS
  float glint = pow(max(dot(normal, normalize(towardsSun + towardsEye)), 1e-4), specular.a);
  float grazing = 1.0 - min(abs(dot(normal, towardsEye)), 1.0);
  grazing *= grazing;
  light += specular.rgb * glint * sunlit * clamp(4.0 * facing, 0.0, 1.0) * sunLight;
  light += (0.012 + 0.12 * grazing * grazing) * upward * sky * skyLight;
#endif
  gl_FragColor = vec4(encodeColor(softenHighlights(light)), 1.0) * color.a;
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
