import { QvapError } from '../../radar/errors.js';
import common from '../shaders/common.glsl';
import project from '../shaders/project.glsl';
import type { View } from './renderer.js';
import type { Uniforms } from './uniforms.js';

interface Variant {
  program: WebGLProgram;
  /** A uniform that this variant does not use has no location. */
  slots: Map<string, { location: WebGLUniformLocation | null; value?: Uniforms[string] }>;
}

/**
 * Shaders whose vertices have no attributes: they read a data texture by `gl_VertexID`. The globe and terrain have
 * variants of their own, as software rendering pays even for a branch that is never taken.
 */
export class Program {
  private readonly emptyVertices: WebGLVertexArrayObject;
  private readonly variants = new Map<string, Variant>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly vertexSource: string,
    private readonly fragmentSource: string,
  ) {
    this.emptyVertices = gl.createVertexArray();
  }

  /** The shaders for a view, compiled when first asked for. */
  compile({ camera, ground }: View): Variant {
    const switches = `const bool GLOBE = ${camera.globeness > 0}, TERRAIN = ${ground.hasTerrain()};`;
    const variant = this.variants.get(switches) ?? this.link(switches);
    this.variants.set(switches, variant);
    return variant;
  }

  drawTriangles(view: View, vertices: number, uniforms: Uniforms): void {
    const { gl } = this;
    const { program, slots } = this.compile(view);
    gl.useProgram(program);
    let unit = 0;
    for (const name in uniforms) {
      const value = uniforms[name];
      let slot = slots.get(name);
      if (!slot) slots.set(name, (slot = { location: gl.getUniformLocation(program, name) }));
      const { location } = slot;
      if (!location) continue;
      if (typeof value !== 'number' && !Array.isArray(value)) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, value);
        if (slot.value !== unit) gl.uniform1i(location, unit);
        slot.value = unit++;
        continue;
      }
      // The draws of a network's radars share most of their values, and the program keeps them.
      if (slot.value === value) continue;
      slot.value = value;
      if (typeof value === 'number') gl.uniform1f(location, value);
      else if (value.length === 16) gl.uniformMatrix4fv(location, false, value);
      else gl[`uniform${value.length as 2 | 3 | 4}fv`](location, value);
    }
    gl.bindVertexArray(this.emptyVertices);
    gl.drawArrays(gl.TRIANGLES, 0, vertices);
    gl.bindVertexArray(null);
  }

  dispose(): void {
    for (const { program } of this.variants.values()) this.gl.deleteProgram(program);
    this.gl.deleteVertexArray(this.emptyVertices);
  }

  private link(switches: string): Variant {
    const { gl } = this;
    const program = gl.createProgram();
    const compile = (type: GLenum, source: string): WebGLShader => {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, `#version 300 es\n${switches}${common}${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      return shader;
    };
    const shaders = [
      compile(gl.VERTEX_SHADER, project + this.vertexSource),
      compile(gl.FRAGMENT_SHADER, this.fragmentSource),
    ];
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const logs = [...shaders.map((shader) => gl.getShaderInfoLog(shader)), gl.getProgramInfoLog(program)];
      throw new QvapError('webgl', `a shader did not compile: ${logs.join(' ')}`);
    }
    for (const shader of shaders) gl.deleteShader(shader);
    return { program, slots: new Map() };
  }
}
