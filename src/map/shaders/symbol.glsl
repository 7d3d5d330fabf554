// A vector's last value says how far it can be believed: 0 firm, 1 provisional (a draft, or old), 2 uncertain.
bool isUncertain(Point point) {
  return point.values.w >= 2.0;
}

// Only a firm vector gets a colour of the ramp. The grey shows on light and dark maps alike.
vec4 symbolColor(Point point) {
  vec4 grey = vec4(0.56, 0.59, 0.63, 1.0) * u_opacity * (isUncertain(point) ? 0.5 : 0.85);
  return point.values.w < 1.0 ? rampColor(point.values.z) : grey;
}

float symbolScale(Point point) {
  return isUncertain(point) ? 0.62 : 1.0;
}
