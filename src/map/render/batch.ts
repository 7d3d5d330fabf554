import { nextTask } from '../../radar/checkpoint.js';
import { Pages } from './pages.js';
import type { Points } from './points.js';
import type { View } from './renderer.js';
import type { Tile } from './tiles.js';

/** The longest spell of building tiles, in ms. What is left goes on in later tasks, between frames. */
export const BUILD_BUDGET = 4;

/** The points of the tiles in view. Tiles are built once, as they come into view. */
export class Batch<Surface> {
  readonly pages: Pages;
  private built = new Map<string, { points: Points; revision: number }>();
  private waiting: (() => void)[] = [];
  private finishing?: Promise<void>;
  private inputs: unknown[] = [];
  private revision = 0;

  constructor(gl: WebGL2RenderingContext) {
    this.pages = new Pages(gl);
  }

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

  /** Within a frame: builds and uploads until `deadline`, and tells whether that is all. */
  update(deadline: number): boolean {
    if (!this.finishing) this.buildUntil(deadline);
    const lists = [...this.built.values()].map(({ points }) => points);
    const isUp = this.pages.upload(lists, deadline);
    if (this.waiting.length > 0) void this.finish();
    return isUp && this.waiting.length === 0;
  }

  /** Builds the rest in short tasks. It leaves WebGL alone, whose state is MapLibre's between frames. */
  finish(): Promise<void> {
    return (this.finishing ??= this.buildInTasks().finally(() => (this.finishing = undefined)));
  }

  dispose(): void {
    this.waiting = [];
    this.pages.dispose();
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
}
