in vec2 v_place;
flat in float v_staff;
flat in int v_fives;
flat in vec4 v_color;

out vec4 fragment;

const vec2 FEATHER = vec2(0.15, 0.4);
const float GAP = 0.155;

float toSegment(vec2 start, vec2 along) {
  vec2 offset = v_place - start;
  return length(offset - along * clamp(dot(offset, along) / dot(along, along), 0.0, 1.0));
}

// A pennant is 50 knots, a feather 10 and half a feather 5.
float toBarb() {
  float nearest = min(toSegment(vec2(0.0), vec2(1.0, 0.0)), length(v_place) - 0.035);
  float along = 1.0;
  for (int pennant = 0; pennant < min(v_fives / 10, 4); pennant++) {
    vec2 offset = v_place - vec2(along, 0.0);
    float slope = dot(offset - vec2(0.0, FEATHER.y), normalize(vec2(-FEATHER.y, 0.2)));
    nearest = min(nearest, max(max(offset.x, -offset.y), slope) + 0.015);
    along -= 0.22;
  }
  if (v_fives >= 10) along -= 0.1;
  for (int feather = 0; feather < v_fives % 10 / 2; feather++) {
    nearest = min(nearest, toSegment(vec2(along, 0.0), FEATHER));
    along -= GAP;
  }
  // Alone, half a feather stands in from the end, so that it is not taken for a whole one.
  if (v_fives == 1) along -= GAP;
  if (v_fives % 2 == 1) nearest = min(nearest, toSegment(vec2(along, 0.0), 0.5 * FEATHER));
  return nearest;
}

void main() {
  float toLine = v_fives == 0 ? abs(length(v_place) - 0.14) : toBarb();
  fragment = outlined(v_color, (toLine - 0.033) * v_staff, 0.024 * v_staff);
}
