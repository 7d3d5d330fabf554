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

// Premultiplied.
vec4 rampColor(float value) {
  vec4 color = textureLod(u_ramp, vec2((value - u_range.x) / (u_range.y - u_range.x), 0.5), 0.0);
  return vec4(color.rgb, 1.0) * (color.a * u_opacity);
}

// A shape whose edge is `outside` device pixels away. A dark outline holds bright colours on a light map; on a dark map
// the colour itself stands out.
vec4 outlined(vec4 color, float outside, float outline) {
  float fill = clamp(0.5 - outside, 0.0, 1.0);
  float edge = clamp(0.5 - outside + outline, 0.0, 1.0) * (1.0 - fill);
  return color * fill + 0.8 * vec4(0.06, 0.08, 0.12, 1.0) * (edge * color.a);
}
