in vec2 v_place;
flat in vec4 v_color;

out vec4 fragment;

void main() {
  float strength = max(v_place.x, 0.0);
  fragment = outlined(v_color, abs(v_place.y) - 0.4 - 0.8 * strength, 0.5) * min(1.0, 1.5 * strength);
}
