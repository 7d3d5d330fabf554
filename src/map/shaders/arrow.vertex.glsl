uniform float u_size;

out vec2 v_place; // CSS pixels from the arrow's middle, x downwind
flat out vec4 v_shape; // half length, head length, half the head's width, half the shaft's width
flat out vec4 v_color;

void main() {
  Point point = pointAt(gl_VertexID / 6);
  // Length grows with speed and levels off, so that a hurricane's arrows still fit.
  float speed = length(point.values.xy);
  float full = u_size * (0.14 + 1.1 * speed / (speed + 16.0));
  float head = min(0.5 * full, 0.23 * u_size);
  v_shape = vec4(0.5 * full, head, 0.47 * head, max(0.033 * u_size, 0.3));
  v_color = rampColor(point.values.z);
  v_place = (2.0 * vec2(quadCorner()) - 1.0) * (v_shape.xz + min(2.0, 0.2 * u_size));
  gl_Position = isHidden(point) ? HIDDEN : symbolCorner(point, point.values.xy, v_place);
}
