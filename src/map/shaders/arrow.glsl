uniform float u_size;

const float OUTLINE = 0.023; // of the spacing
const vec2 HEAD_NORMAL = vec2(0.425, 0.905);
