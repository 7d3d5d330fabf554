uniform sampler2D u_values;
uniform sampler2D u_rays; // the ray at each step of azimuth, or -1
uniform float u_azimuthSteps;
uniform vec3 u_gates; // the first gate's range, their spacing and their number
uniform vec4 u_beam; // sine and cosine of the elevation; the Earth's effective radius, without and with the antenna
uniform float u_greyness; // 1 for a draft or old data

in vec2 v_ground;
in vec2 v_intrusions;
in float v_aboveHorizon;

out vec4 fragment;

void main() {
  if (max(v_intrusions.x, v_intrusions.y) > 0.0 || v_aboveHorizon < 0.0) discard;

  // `slantRange` of geo/beam.ts. Series stand in for sin and cos, which a GPU may get wrong by a gate's length.
  float arc = length(v_ground) / u_beam.z;
  float sine = arc * (1.0 - arc * arc / 6.0);
  float slope = u_beam.y * (1.0 - arc * arc / 2.0) - u_beam.x * sine;
  float gate = floor((u_beam.w * sine / slope - u_gates.x) / u_gates.y + 0.5);
  float turn = fract(atan(v_ground.x, v_ground.y) / 6.28318531);
  float ray = texelAt(u_rays, int(min(turn * u_azimuthSteps, u_azimuthSteps - 1.0))).r;
  if (slope <= 0.0 || gate < 0.0 || gate >= u_gates.z || ray < 0.0) discard;

  float value = texelAt(u_values, int(ray) * int(u_gates.z) + int(gate)).r;
  // By its bits, since a GPU may assume that no value is NaN.
  if ((floatBitsToUint(value) & 0x7fffffffu) > 0x7f800000u) discard;
  vec4 color = rampColor(value);
  fragment = mix(color, 0.6 * vec4(vec3(dot(color.rgb, vec3(0.3, 0.5, 0.2))), color.a), u_greyness);
}
