import { POINT_FLOATS, Points } from './points.js';
import type { View } from './renderer.js';
import { DataTexture } from './textures.js';
import type { Uniforms } from './uniforms.js';

/** So many points go up in a frame however late it is. That is any usual view of arrows, which then changes at once. */
const FEWEST_POINTS = 2 ** 13;

interface Page {
  lists: Points[];
  count: number;
  data: DataTexture;
}

let staging = new Float32Array(0);

/** Points on the GPU, a texture for each page, so that a tile that comes or goes costs only its own page. */
export class Pages {
  private readonly pages = new Map<string, Page>();

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Uploads changed pages until `deadline`, and tells whether that was all. The rest are drawn as they were. */
  upload(all: Points[], deadline: number): boolean {
    const wanted = new Map<string, Points[]>();
    for (const list of all) if (list.length > 0) wanted.set(list.page, [...(wanted.get(list.page) ?? []), list]);
    for (const key of this.pages.keys()) if (!wanted.has(key)) this.drop(key);

    let uploaded = 0;
    for (const [key, lists] of wanted) {
      const before = this.pages.get(key)?.lists;
      if (before?.length === lists.length && lists.every((list, position) => list === before[position])) continue;
      if (uploaded >= FEWEST_POINTS && performance.now() > deadline) return false;
      this.drop(key);
      const page = this.create(lists);
      this.pages.set(key, page);
      uploaded += page.count;
    }
    return true;
  }

  /** Calls `draw` with each page's number of points and what `project.glsl` needs to place them. */
  forEach({ camera, ground, isRaised }: View, draw: (count: number, uniforms: Uniforms) => void): void {
    // Terrain heights come exaggerated already.
    const exaggeration = isRaised ? ground.exaggeration() : 1;
    for (const { lists, count, data } of this.pages.values())
      draw(count, { ...camera.uniforms(lists[0].anchor, exaggeration), u_points: data.texture });
  }

  dispose(): void {
    for (const key of this.pages.keys()) this.drop(key);
  }

  private create(lists: Points[]): Page {
    const count = lists.reduce((sum, list) => sum + list.length, 0);
    if (staging.length < count * POINT_FLOATS) staging = new Float32Array(count * POINT_FLOATS);
    Points.pack(lists, staging);
    const data = new DataTexture(this.gl, staging.subarray(0, count * POINT_FLOATS), 4);
    data.upload();
    return { lists, count, data };
  }

  private drop(key: string): void {
    this.pages.get(key)?.data.dispose();
    this.pages.delete(key);
  }
}
