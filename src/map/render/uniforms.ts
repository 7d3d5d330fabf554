/** A shader's uniforms by name. A list of 16 numbers is a matrix. A list must not change once it has been drawn with. */
export type Uniforms = Record<string, number | number[] | WebGLTexture>;
