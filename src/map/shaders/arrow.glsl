const vec2 HEAD_NORMAL = vec2(0.425, 0.905);
