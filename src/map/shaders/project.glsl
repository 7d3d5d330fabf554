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

// Not `mix` alone, which may round the result by the size of the unused side.
vec4 blend(vec4 onPlane, vec4 onGlobe) {
  return u_globeness == 1.0 ? onGlobe : mix(onPlane, onGlobe, u_globeness);
}

struct Point {
  vec4 clip;
  vec3 up; // on the globe
  vec4 values;
  float aboveHorizon; // negative behind the planet
};

vec3 sphereOffsetAt(int index) {
  return texelAt(u_points, 3 * index + 1).xyz;
}

Point pointAt(int index) {
  vec4 plane = texelAt(u_points, 3 * index);
  Point point = Point(u_flat * vec4(plane.xy, plane.z * u_metre.x, 1.0), u_anchor, texelAt(u_points, 3 * index + 2), 1.0);
  if (GLOBE) {
    vec3 offset = sphereOffsetAt(index);
    point.up += offset;
    vec3 raise = point.up * (plane.z * u_metre.y);
    point.clip = blend(point.clip, u_globe * vec4(offset + raise, 1.0));
    // The small allowance covers 32-bit rounding when the horizon is close.
    point.aboveHorizon = dot(point.up + raise, u_horizon.xyz) + u_horizon.w + 1e-6;
  }
  // Depth as if the point were nearer, with its place on screen unchanged.
  if (TERRAIN) point.clip.z -= u_lens.y * u_lift / max(u_lens.x - u_lift, u_lift);
  return point;
}

bool isHidden(Point point) {
  return point.clip.w <= 0.0 || point.aboveHorizon < 0.0;
}

// How a step east and a step north change a point: in CSS pixels, and in nearness (1 / depth) as a share of its own.
mat2x3 horizontalAxes(Point point) {
  vec4 eastward = u_flat[0];
  vec4 northward = -u_flat[1];
  if (GLOBE) {
    vec3 east = 6.2831853 * vec3(point.up.z, 0.0, -point.up.x); // one Mercator unit long
    eastward = blend(eastward, u_globe * vec4(east, 0.0));
    northward = blend(northward, u_globe * vec4(cross(point.up, east), 0.0));
  }
  vec2 place = point.clip.xy / point.clip.w;
  vec2 pixels = 0.5 * u_viewport.xy;
  return mat2x3(
    (eastward.xy - place * eastward.w) * pixels, -eastward.w,
    (northward.xy - place * northward.w) * pixels, -northward.w) / point.clip.w;
}

// A symbol's corner: CSS pixels along the wind's direction on screen, and to the left of it. A calm points north.
// Its depth is that of a level sheet through the point, or the ground below would cut the symbol in half.
vec4 symbolCorner(Point point, vec2 wind, vec2 pixels) {
  mat2x3 axes = horizontalAxes(point);
  vec2 direction = normalize((axes * (wind == vec2(0.0) ? vec2(0.0, 1.0) : wind)).xy);
  vec2 shift = direction * pixels.x + vec2(-direction.y, direction.x) * pixels.y;
  float nearer = TERRAIN ? clamp((axes * (inverse(mat2(axes)) * shift)).z, -0.3, 0.3) : 0.0;
  return point.clip + vec4(2.0 * shift / u_viewport.xy * point.clip.w, -u_lens.y * nearer, 0.0);
}

// The corner, 0 or 1 on each axis, of this vertex in a quad of two triangles.
ivec2 quadCorner() {
  int vertex = gl_VertexID % 6;
  return ivec2((0x1a >> vertex) & 1, (0x34 >> vertex) & 1);
}
