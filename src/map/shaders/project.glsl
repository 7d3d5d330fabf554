uniform sampler2D u_points;
uniform mat4 u_flat;
uniform mat4 u_globe;
uniform vec3 u_anchor; // on the unit sphere
uniform float u_globeness;
uniform vec4 u_horizon;
uniform vec2 u_metre; // of height, in Mercator units and in globe radii
uniform vec2 u_lens; // focal length in CSS pixels; 2 near far / (far - near)
uniform float u_lift; // toward the camera, in CSS pixels

const vec4 HIDDEN = vec4(0.0, 0.0, 2.0, 1.0);

struct Point {
  vec4 clip;
  vec3 up;
  vec4 values;
  float aboveHorizon; // negative behind the planet
};

Point pointAt(int index) {
  vec4 plane = texelAt(u_points, 3 * index);
  vec3 offset = texelAt(u_points, 3 * index + 1).xyz;
  vec3 up = u_anchor + offset;
  vec4 clip = u_flat * vec4(plane.xy, plane.z * u_metre.x, 1.0);
  vec3 raise = up * (plane.z * u_metre.y);
  if (u_globeness > 0.0) clip = mix(clip, u_globe * vec4(offset + raise, 1.0), u_globeness);
  // Depth as if the point were nearer, with its place on screen unchanged.
  clip.z -= u_lens.y * u_lift / max(u_lens.x - u_lift, u_lift);
  // The small allowance covers 32-bit rounding when the horizon is close.
  float aboveHorizon = dot(up + raise, u_horizon.xyz) + u_horizon.w + 1e-6;
  return Point(clip, up, texelAt(u_points, 3 * index + 2), aboveHorizon);
}

bool isHidden(Point point) {
  return point.clip.w <= 0.0 || point.aboveHorizon < 0.0;
}

// The unit vector on screen of a horizontal wind at a point. A calm gives north.
vec2 screenDirection(Point point, vec2 wind) {
  if (wind == vec2(0.0)) wind.y = 1.0;
  wind = normalize(wind);
  vec4 change = u_flat * vec4(wind.x, -wind.y, 0.0, 0.0);
  if (u_globeness > 0.0) {
    float cosLatitude = length(point.up.xz);
    vec3 east = vec3(point.up.z, 0.0, -point.up.x) / cosLatitude;
    vec3 along = (wind.x * east + wind.y * cross(point.up, east)) * 6.2831853 * cosLatitude;
    change = mix(change, u_globe * vec4(along, 0.0), u_globeness);
  }
  vec2 onScreen = (change.xy - point.clip.xy * (change.w / point.clip.w)) / point.clip.w;
  return normalize(onScreen * u_viewport.xy);
}

// Moves a point by CSS pixels along a direction on screen and to the left of it.
vec4 shifted(vec4 clip, vec2 direction, vec2 pixels) {
  vec2 shift = direction * pixels.x + vec2(-direction.y, direction.x) * pixels.y;
  return clip + vec4(2.0 * shift / u_viewport.xy * clip.w, 0.0, 0.0);
}

// The corner, 0 or 1 on each axis, of this vertex in a quad of two triangles.
ivec2 quadCorner() {
  int vertex = gl_VertexID % 6;
  return ivec2((0x1a >> vertex) & 1, (0x34 >> vertex) & 1);
}
