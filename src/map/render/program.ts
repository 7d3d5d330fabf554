import { QvapError } from '../../radar/errors.js';
import common from '../shaders/common.glsl';
import project from '../shaders/project.glsl';

export type Uniforms = Record<string, number | number[] | WebGLTexture>;

/** A shader program whose vertices have no attributes: they read a data texture by `gl_VertexID`. */
export class Program {
  private readonly program: WebGLProgram;
  private readonly emptyVertices: WebGLVertexArrayObject;
  private readonly locations = new Map<string, WebGLUniformLocation | null>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    vertexSource: string,
    fragmentSource: string,
  ) {
    this.program = gl.createProgram();
    this.emptyVertices = gl.createVertexArray();
    const shaders = [
      this.compile(gl.VERTEX_SHADER, project + vertexSource),
      this.compile(gl.FRAGMENT_SHADER, fragmentSource),
    ];
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(this.program)];
      throw new QvapError('webgl', `a shader did not compile: ${logs.join(' ')}`);
    }
    for (const shader of shaders) gl.deleteShader(shader);
  }

  drawTriangles(vertices: number, uniforms: Uniforms): void {
    const { gl } = this;
    gl.useProgram(this.program);
    let unit = 0;
    for (const [name, value] of Object.entries(uniforms)) {
      if (!this.locations.has(name)) this.locations.set(name, gl.getUniformLocation(this.program, name));
      const location = this.locations.get(name) ?? null;
      if (typeof value === 'number') gl.uniform1f(location, value);
      else if (!Array.isArray(value)) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        gl.uniform1i(location, unit++);
      } else if (value.length === 16) gl.uniformMatrix4fv(location, false, value);
      else gl[`uniform${value.length as 2 | 3 | 4}fv`](location, value);
    }
    gl.bindVertexArray(this.emptyVertices);
    gl.drawArrays(gl.TRIANGLES, 0, vertices);
    gl.bindVertexArray(null);
  }

  dispose(): void {
    this.gl.deleteProgram(this.program);
    this.gl.deleteVertexArray(this.emptyVertices);
  }

  private compile(type: GLenum, source: string): WebGLShader {
    const shader = this.gl.createShader(type) as WebGLShader;
    this.gl.shaderSource(shader, `#version 300 es\n${common}${source}`);
    this.gl.compileShader(shader);
    this.gl.attachShader(this.program, shader);
    return shader;
  }
}
