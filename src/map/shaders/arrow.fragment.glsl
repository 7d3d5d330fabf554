in vec2 v_place;
flat in vec2 v_ends;
flat in vec4 v_color;

out vec4 fragment;

void main() {
  float across = abs(v_place.y);
  float shaft = max(across - max(0.033 * u_size, 0.3), v_ends.x - v_place.x);
  float beyondHead = dot(vec2(v_place.x - v_ends.y, across), HEAD_NORMAL);
  float outside = min(max(shaft, v_place.x - 1.0), max(-v_place.x, beyondHead));
  fragment = outlined(v_color, outside, OUTLINE * u_size);
}
