uniform float u_time; // 0 to 1 over a particle's life

out vec2 v_place; // the share of the tail that lies behind, and CSS pixels from the middle of the line
flat out vec4 v_color;

const int PATH_POINTS = 10;
const int TAIL_SEGMENTS = 5;
const float TAIL = float(TAIL_SEGMENTS - 1);

void main() {
  int quad = gl_VertexID / 6;
  int first = quad / TAIL_SEGMENTS * PATH_POINTS;
  float life = fract(u_time + texelAt(u_points, 3 * first + 2).w);
  float head = life * (float(PATH_POINTS - 1) + 0.5 * TAIL);
  int segment = int(head) - quad % TAIL_SEGMENTS;
  if (segment < 0 || segment > PATH_POINTS - 2) {
    gl_Position = HIDDEN;
    return;
  }

  Point start = pointAt(first + segment);
  Point end = pointAt(first + segment + 1);
  ivec2 corner = quadCorner();
  float along = min(float(corner.x), head - float(segment));
  v_place = vec2(1.0 - (head - float(segment) - along) / TAIL, 2.5 * float(2 * corner.y - 1));
  v_color = symbolColor(start) * min(1.0, 5.0 * (1.0 - life));
  bool isGone = isHidden(start) || isHidden(end);
  start.clip = mix(start.clip, end.clip, along);
  gl_Position = isGone ? HIDDEN : symbolCorner(start, start.values.xy, vec2(0.0, v_place.y));
}
