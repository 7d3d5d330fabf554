in vec2 v_place;
flat in vec4 v_shape;
flat in vec4 v_color;

out vec4 fragment;

void main() {
  // The head's edges, carried back, cut the tip; behind the neck only the shaft is left.
  float across = abs(v_place.y);
  float beyondHead = (v_place.x - v_shape.y) * HEAD_NORMAL.x + across * HEAD_NORMAL.y;
  float outside = max(max(v_shape.x - v_place.x, beyondHead), min(across - v_shape.z, -v_place.x));
  fragment = outlined(v_color, outside, v_shape.w);
}
