/** A shader's uniforms by name. A list of 16 numbers is a matrix. */
export type Uniforms = Record<string, number | number[] | WebGLTexture>;
