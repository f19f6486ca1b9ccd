import { COLOR_GLSL, HAZE_GLSL, LIT_VARYINGS_GLSL, SHADOW_GLSL } from './pieces.ts'

/** Lights both sides of a surface, in linear light, and gives premultiplied sRGB. */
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

// The last four are read only by the effects that need them.
struct Surface {
  vec4 color;
  // Of the side in view.
  vec3 normal;
  // The light that passes through, for each unit reflected.
  vec3 transmission;
  float skyShare;
  vec3 shadowPosition;
  // A factor on the sun where no shadow map reaches.
  float exposure;
  vec3 towardsEye;
};

vec4 lightSurface(Surface surface) {
#ifdef OCCLUSION
  float sky = mix(1.0, surface.skyShare, shadeDepth.y);
#else
  float sky = 1.0;
#endif
  vec3 normal = surface.normal;
  float facing = dot(normal, towardsSun);
  // Where no shadow map reaches, the sun gets through about as often as the sky does.
  float sunlit = sky;
#ifdef SHADOWS
  sunlit = mix(min(sky * surface.exposure, 1.0), mix(1.0, sunlitAt(surface.shadowPosition), shadeDepth.x), shadowCover(surface.shadowPosition));
#endif
  float upward = 0.5 + 0.5 * normal.z;
  vec3 front = sky * mix(groundLight, skyLight, upward) + sunlit * max(facing, 0.0) * sunLight;
  vec3 behind = sky * mix(skyLight, groundLight, upward) + sunlit * max(-facing, 0.0) * sunLight;
  vec3 light = surface.color.rgb * (front + surface.transmission * behind);
#ifdef GLOSS
  float glint = pow(max(dot(normal, normalize(towardsSun + surface.towardsEye)), 1e-4), specular.a);
  float grazing = 1.0 - min(abs(dot(normal, surface.towardsEye)), 1.0);
  grazing *= grazing;
  light += specular.rgb * glint * sunlit * clamp(4.0 * facing, 0.0, 1.0) * sunLight;
  light += (0.012 + 0.12 * grazing * grazing) * upward * sky * skyLight;
#endif
  return vec4(hazed(encodeColor(softenHighlights(light)), 1.0 / gl_FragCoord.w), 1.0) * surface.color.a;
}
`

export const LIT_FRAGMENT = /* glsl */ `
${LIGHTING_GLSL}${LIT_VARYINGS_GLSL}
uniform vec3 transmission;
uniform vec4 materialColor;

void main() {
  Surface surface;
#ifdef ONE_COLOR
  surface.color = surfaceColor(materialColor);
#else
  surface.color = color;
#endif
  float side = 2.0 * float(gl_FrontFacing) - 1.0;
  surface.normal = surfaceNormal * (side * inversesqrt(max(dot(surfaceNormal, surfaceNormal), 1e-12)));
  surface.transmission = transmission;
#ifdef OCCLUSION
  surface.skyShare = skyShare;
#endif
#ifdef SHADOWS
  surface.shadowPosition = shadowPosition;
  surface.exposure = 1.0;
#endif
#ifdef GLOSS
  surface.towardsEye = towardsEye;
#endif
  gl_FragColor = lightSurface(surface);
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
