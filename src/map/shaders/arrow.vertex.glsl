uniform float u_size;

out vec2 v_place; // CSS pixels from the arrow's middle, x downwind
flat out vec4 v_shape; // half length, head length, half the head's width, half the shaft's width
flat out vec4 v_color;

const float HEAD_SLOPE = 0.47;

void main() {
  Point point = pointAt(gl_VertexID / 3);
  // Length grows with speed and levels off, so that a hurricane's arrows still fit.
  float speed = length(point.values.xy);
  float full = u_size * (0.14 + 1.1 * speed / (speed + 16.0));
  float head = min(0.5 * full, 0.23 * u_size);
  v_shape = vec4(0.5 * full, head, HEAD_SLOPE * head, max(0.033 * u_size, 0.3));
  v_color = rampColor(point.values.z);
  // One triangle holds the arrow and its outline: the edges of the head, carried back to the tail.
  float margin = 0.7 * v_shape.w + 0.5 / u_viewport.z;
  vec2 ends = vec2(-v_shape.x - margin, v_shape.x + margin * length(vec2(1.0, HEAD_SLOPE)) / HEAD_SLOPE);
  float side = float(gl_VertexID % 3 - 1);
  v_place = side == 0.0 ? vec2(ends.y, 0.0) : vec2(ends.x, side * HEAD_SLOPE * (ends.y - ends.x));
  gl_Position = isHidden(point) ? HIDDEN : symbolCorner(point, point.values.xy, v_place);
}
