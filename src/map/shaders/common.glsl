precision highp float;
precision highp int;
precision highp sampler2D;

uniform sampler2D u_ramp;
uniform vec2 u_range;
uniform float u_opacity;
uniform vec3 u_viewport; // CSS pixels, and device pixels to each

// Data textures are flat lists in rows of 2048.
vec4 texelAt(sampler2D data, int index) {
  return texelFetch(data, ivec2(index & 2047, index >> 11), 0);
}

vec4 rampColor(float value) {
  vec4 color = textureLod(u_ramp, vec2((value - u_range.x) / (u_range.y - u_range.x), 0.5), 0.0);
  return vec4(color.rgb, color.a * u_opacity);
}

// The share of a pixel inside a shape whose edge is `outside` CSS pixels away.
float coverage(float outside) {
  return clamp(0.5 - outside * u_viewport.z, 0.0, 1.0);
}

// A dark outline holds bright colours on a light map; on a dark map the colour itself stands out.
vec4 outlined(vec4 color, float outside, float outline) {
  float fill = coverage(outside);
  float edge = 0.8 * coverage(outside - outline) * (1.0 - fill);
  return vec4(color.rgb * fill + vec3(0.06, 0.08, 0.12) * edge, fill + edge) * color.a;
}
