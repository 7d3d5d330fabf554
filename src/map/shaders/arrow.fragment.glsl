in vec2 v_place;
flat in vec4 v_shape;
flat in vec4 v_color;

out vec4 fragment;

void main() {
  vec2 place = vec2(v_place.x, abs(v_place.y));
  float neck = v_shape.x - v_shape.y;
  float shaft = max(place.y - v_shape.w, max(-v_shape.x - place.x, place.x - neck - 1.0));
  float head = max(neck - place.x, dot(place - vec2(v_shape.x, 0.0), normalize(v_shape.zy)));
  fragment = outlined(v_color, min(shaft, head), 0.7 * v_shape.w);
}
