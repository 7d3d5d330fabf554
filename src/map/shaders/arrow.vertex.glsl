out vec2 v_place; // CSS pixels from the arrow's neck, x downwind
flat out vec2 v_ends; // the x of its tail and tip
flat out vec4 v_color;

void main() {
  Point point = pointAt(gl_VertexID / 3);
  // Length grows with speed and levels off, so that a hurricane's arrows still fit.
  float speed = length(point.values.xy);
  float full = u_size * (0.14 + 1.1 * speed / (speed + 16.0));
  float head = min(0.5 * full, 0.23 * u_size);
  v_ends = vec2(head - full, head);
  v_color = rampColor(point.values.z);
  // One triangle holds the arrow and its outline: the edges of the head, carried back to the tail.
  // The soft edge gets half the outline's width, so a small arrow's does not double its area.
  vec2 ends = v_ends + 1.5 * OUTLINE * u_size * vec2(-1.0, 1.0 / HEAD_NORMAL.x);
  float side = float(gl_VertexID % 3 - 1);
  v_place = side == 0.0 ? vec2(ends.y, 0.0) : vec2(ends.x, side * HEAD_NORMAL.x / HEAD_NORMAL.y * (ends.y - ends.x));
  vec2 fromMiddle = v_place + vec2(0.5 * full - head, 0.0);
  gl_Position = isHidden(point) ? HIDDEN : symbolCorner(point, point.values.xy, fromMiddle);
}
