uniform float u_size;

// In device pixels, so that the fragment shader reads no uniform, which is slow in software rendering.
out vec2 v_place; // from the arrow's neck, x downwind
flat out vec4 v_shape; // the x of its tail and tip, half the shaft's width, and the outline's
flat out vec4 v_color;

void main() {
  int index = gl_VertexID / 3;
  Point point = pointAt(index);
  float size = u_size * symbolScale(point);
  // Length grows with speed and levels off, so that a hurricane's arrows still fit.
  float speed = min(length(point.values.xy), isUncertain(point) ? 12.0 : 999.0);
  float full = size * (0.14 + 1.1 * speed / (speed + 16.0));
  float head = min(0.5 * full, 0.23 * size);
  vec4 shape = vec4(head - full, head, max(0.033 * size, 0.3), 0.023 * size);
  // One triangle holds the arrow and its outline: the edges of the head, carried back to the tail.
  // The soft edge gets half the outline's width, so a small arrow's does not double its area.
  vec2 ends = shape.xy + 1.5 * shape.w * vec2(-1.0, 1.0 / HEAD_NORMAL.x);
  float side = float(gl_VertexID - 3 * index - 1);
  vec2 place = vec2(side == 0.0 ? ends.y : ends.x, side * HEAD_NORMAL.x / HEAD_NORMAL.y * (ends.y - ends.x));
  v_place = place * u_viewport.z;
  v_shape = shape * u_viewport.z;
  v_color = symbolColor(point);
  gl_Position = isHidden(point) ? HIDDEN : symbolCorner(point, point.values.xy, place + vec2(0.5 * full - head, 0.0));
}
