// Half the shaft's width and the outline's width, as shares of the spacing.
const float SHAFT = 0.033;
const float OUTLINE = 0.023;
const vec2 HEAD_NORMAL = vec2(0.425, 0.905);
