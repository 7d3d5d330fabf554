/** Texels in a row of a data texture, as in `common.glsl`. Every WebGL 2 allows this many. */
const DATA_WIDTH = 2048;
const RAMP_WIDTH = 256;

/** Makes a texture that shaders read as a flat list of texels, each of 1 or 4 floats. */
export function dataTexture(gl: WebGL2RenderingContext, values: Float32Array, channels: 1 | 4): WebGLTexture {
  const texture = boundTexture(gl, gl.NEAREST);
  const texels = values.length / channels;
  const [fullRows, rest] = [Math.floor(texels / DATA_WIDTH), texels % DATA_WIDTH];
  const [storage, format] = channels === 1 ? [gl.R32F, gl.RED] : [gl.RGBA32F, gl.RGBA];
  gl.texStorage2D(gl.TEXTURE_2D, 1, storage, DATA_WIDTH, fullRows + 1);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, DATA_WIDTH, fullRows, format, gl.FLOAT, values);
  gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, fullRows, rest, 1, format, gl.FLOAT, values, (texels - rest) * channels);
  return texture;
}

/** A colour ramp on the GPU, made again only when its colours change. */
export class Ramp {
  private key = '';
  private texture: WebGLTexture | null = null;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  of(colors: string[]): WebGLTexture {
    const { gl } = this;
    if (this.texture && this.key === colors.join()) return this.texture;
    this.dispose();
    this.key = colors.join();
    this.texture = boundTexture(gl, gl.LINEAR);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, RAMP_WIDTH, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, rampPixels(colors));
    return this.texture;
  }

  dispose(): void {
    this.gl.deleteTexture(this.texture);
    this.texture = null;
  }
}

/** A canvas parses any CSS colour, and blends as the legend's gradient does. */
function rampPixels(colors: string[]): Uint8ClampedArray {
  const canvas = Object.assign(document.createElement('canvas'), { width: RAMP_WIDTH, height: 1 });
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0.5, 0, RAMP_WIDTH - 0.5, 0);
  colors.forEach((color, stop) => gradient.addColorStop(stop / (colors.length - 1), color));
  context.fillStyle = gradient;
  context.fillRect(0, 0, RAMP_WIDTH, 1);
  return context.getImageData(0, 0, RAMP_WIDTH, 1).data;
}

function boundTexture(gl: WebGL2RenderingContext, filter: GLenum): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, name, filter);
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
  return texture;
}
