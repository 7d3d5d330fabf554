/** Texels in a row of a data texture, as in `common.glsl`. Every WebGL 2 allows this many. */
const DATA_WIDTH = 2048;
const ROWS_AT_ONCE = 64;
const RAMP_WIDTH = 256;

/** A texture that shaders read as a flat list of texels, each of 1 or 4 floats. */
export class DataTexture {
  readonly texture: WebGLTexture;
  private uploadedTexels = 0;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly values: Float32Array,
    private readonly channels: 1 | 4,
  ) {
    this.texture = boundTexture(gl, gl.NEAREST);
    const rows = Math.floor(values.length / channels / DATA_WIDTH) + 1;
    gl.texStorage2D(gl.TEXTURE_2D, 1, channels === 1 ? gl.R32F : gl.RGBA32F, DATA_WIDTH, rows);
  }

  /** Uploads until `deadline`, and tells whether all is up. */
  upload(deadline = Infinity): boolean {
    const { gl, values, channels } = this;
    const texels = values.length / channels;
    const format = channels === 1 ? gl.RED : gl.RGBA;
    while (this.uploadedTexels < texels && performance.now() < deadline) {
      const start = this.uploadedTexels;
      const width = Math.min(DATA_WIDTH, texels - start);
      const rows = Math.min(ROWS_AT_ONCE, Math.floor((texels - start) / width));
      gl.bindTexture(gl.TEXTURE_2D, this.texture);
      gl.texSubImage2D(
        gl.TEXTURE_2D,
        0,
        0,
        start / DATA_WIDTH,
        width,
        rows,
        format,
        gl.FLOAT,
        values,
        start * channels,
      );
      this.uploadedTexels += width * rows;
    }
    return this.isUp();
  }

  isUp(): boolean {
    return this.uploadedTexels === this.values.length / this.channels;
  }

  dispose(): void {
    this.gl.deleteTexture(this.texture);
  }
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
