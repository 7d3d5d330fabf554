in vec2 v_place;
flat in vec4 v_color;

out vec4 fragment;

void main() {
  float strength = max(v_place.x, 0.0);
  float outside = abs(v_place.y) - 0.4 - 0.8 * strength;
  fragment = outlined(v_color, outside * u_viewport.z, 0.5 * u_viewport.z) * min(1.0, 1.5 * strength);
}
