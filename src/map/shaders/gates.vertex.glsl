uniform float u_cells; // along a tile's side

out vec2 v_ground; // metres east and north of the radar, in its azimuthal equidistant plane
out vec2 v_intrusions;
out float v_aboveHorizon;

void main() {
  int cells = int(u_cells);
  int quad = gl_VertexID / 6;
  int tile = quad / (cells * cells);
  ivec2 node = ivec2(quad % cells, quad / cells % cells) + quadCorner();
  Point point = pointAt((tile * (cells + 1) + node.y) * (cells + 1) + node.x);
  v_ground = point.values.xy;
  v_intrusions = point.values.zw;
  v_aboveHorizon = point.aboveHorizon;
  gl_Position = point.clip;
}
