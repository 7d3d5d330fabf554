uniform float u_size;

out vec2 v_place; // in staff lengths from the gate, x upwind and y toward the feathers
flat out float v_staff; // device pixels
flat out int v_fives; // the speed in units of 5 knots
flat out vec4 v_color;

void main() {
  Point point = pointAt(gl_VertexID / 6);
  float staff = 0.8 * u_size * symbolScale(point);
  v_staff = staff * u_viewport.z;
  v_fives = int(length(point.values.xy) * 1.943844 / 5.0 + 0.5);
  v_color = symbolColor(point);
  v_place = mix(vec2(-0.25), vec2(1.25, 0.52), vec2(quadCorner()));
  // Feathers point to low pressure: clockwise from the staff north of the equator.
  float side = u_anchor.y + sphereOffsetAt(gl_VertexID / 6).y < 0.0 ? 1.0 : -1.0;
  gl_Position = isHidden(point) ? HIDDEN : symbolCorner(point, -point.values.xy, staff * v_place * vec2(1.0, side));
}
