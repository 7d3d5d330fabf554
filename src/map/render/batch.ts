import { nextTask } from '../../radar/checkpoint.js';
import { POINT_FLOATS, Points } from './points.js';
import type { Uniforms } from './program.js';
import type { View } from './renderer.js';
import { DataTexture } from './textures.js';
import type { Tile } from './tiles.js';

/** The longest spell of building tiles, in ms. What is left goes on in later tasks, between frames. */
export const BUILD_BUDGET = 4;

/** The points of the tiles in view, in one texture. Tiles are built once, as they come into view. */
export class Batch<Surface> {
  /** The number of points on the GPU. */
  count = 0;
  private built = new Map<string, { points: Points; revision: number }>();
  private waiting: (() => void)[] = [];
  private finishing?: Promise<void>;
  private uploaded: Points[] = [];
  private inputs: unknown[] = [];
  private revision = 0;
  private anchor: [number, number] = [0, 0];
  private points?: DataTexture;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Lists the tiles to build: missing ones, and those made from other `inputs`, which are drawn until their turn. */
  plan(tiles: Tile<Surface>[], view: View, inputs: unknown[], build: (tile: Tile<Surface>) => Points): this {
    const all = [...inputs, view.isRaised, view.isRaised || view.ground.revision];
    if (all.some((input, position) => input !== this.inputs[position])) this.revision++;
    this.inputs = all;

    const inView = new Set(tiles.map((tile) => tile.key));
    this.built = new Map([...this.built].filter(([key]) => inView.has(key)));
    const revisionOf = (tile: Tile<Surface>): number => this.built.get(tile.key)?.revision ?? -1;
    this.waiting = tiles
      .filter((tile) => revisionOf(tile) !== this.revision)
      .sort((a, b) => revisionOf(b) - revisionOf(a))
      .map((tile) => () => void this.built.set(tile.key, { points: build(tile), revision: this.revision }));
    return this;
  }

  /** Within a frame: builds until `deadline`, uploads what there is, and tells whether that is all. */
  update(view: View, deadline: number): boolean {
    this.buildUntil(deadline);
    this.upload(view);
    if (this.waiting.length > 0) void this.finish();
    return this.waiting.length === 0;
  }

  /** Builds the rest in short tasks. It leaves WebGL alone, whose state is MapLibre's between frames. */
  finish(): Promise<void> {
    return (this.finishing ??= this.buildInTasks().finally(() => (this.finishing = undefined)));
  }

  /** What `project.glsl` needs to place this batch. Terrain heights come exaggerated already. */
  uniforms({ camera, ground, isRaised }: View): Uniforms {
    return {
      ...camera.uniforms(this.anchor, isRaised ? ground.exaggeration() : 1),
      u_points: this.points?.texture as WebGLTexture,
    };
  }

  dispose(): void {
    this.waiting = [];
    this.points?.dispose();
  }

  private buildUntil(deadline: number): void {
    while (this.waiting.length > 0 && performance.now() < deadline) this.waiting.pop()?.();
  }

  private async buildInTasks(): Promise<void> {
    while (this.waiting.length > 0) {
      await nextTask();
      this.buildUntil(performance.now() + BUILD_BUDGET);
    }
  }

  private upload({ camera }: View): void {
    const lists = [...this.built.values()].map(({ points }) => points);
    if (lists.length === this.uploaded.length && lists.every((list, position) => list === this.uploaded[position]))
      return;
    this.uploaded = lists;
    this.anchor = camera.center;
    const packed = Points.pack(lists, this.anchor);
    this.count = packed.length / POINT_FLOATS;
    this.points?.dispose();
    this.points = new DataTexture(this.gl, packed, 4);
    this.points.upload();
  }
}
