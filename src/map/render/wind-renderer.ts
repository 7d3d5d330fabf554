import type { Map as MapLibreMap } from 'maplibre-gl';
import type { Coloring } from '../colors.js';
import type { WindDisplayOptions } from '../options.js';
import arrowFragment from '../shaders/arrow.fragment.glsl';
import arrow from '../shaders/arrow.glsl';
import arrowVertex from '../shaders/arrow.vertex.glsl';
import barbFragment from '../shaders/barb.fragment.glsl';
import barbVertex from '../shaders/barb.vertex.glsl';
import particleFragment from '../shaders/particle.fragment.glsl';
import particleVertex from '../shaders/particle.vertex.glsl';
import symbolVertex from '../shaders/symbol.glsl';
import type { Sheet } from '../sheet.js';
import { componentsOf } from '../vectors.js';
import { BUILD_BUDGET, Batch } from './batch.js';
import { vectorPoints, type LatticeStyle } from './lattice.js';
import { Motion } from './motion.js';
import { Program } from './program.js';
import type { Renderer, View } from './renderer.js';
import { PATH_POINTS, TAIL_SEGMENTS, streamlinePoints } from './streamlines.js';
import { Ramp } from './textures.js';
import { coveringTiles } from './tiles.js';

export interface WindState {
  sheets: Sheet[];
  options: WindDisplayOptions;
  coloring: Coloring;
  isDraft: boolean;
}

const QUAD = 6;
/**
 * `density` scales the spacing; `vertices` is for each point; `reach` is in spacings from a symbol's place; `mostCells`
 * keeps the building of one tile well within the budget.
 */
const SYMBOLS = {
  arrows: {
    shaders: [arrow + arrowVertex, arrow + arrowFragment],
    build: vectorPoints,
    density: 1,
    vertices: 3,
    reach: 0.7,
    mostCells: 32,
  },
  barbs: {
    shaders: [barbVertex, barbFragment],
    build: vectorPoints,
    density: 0.85,
    vertices: QUAD,
    reach: 1.1,
    mostCells: 32,
  },
  particles: {
    shaders: [particleVertex, particleFragment],
    build: streamlinePoints,
    density: 2.2,
    vertices: (QUAD * TAIL_SEGMENTS) / PATH_POINTS,
    reach: 1.5,
    mostCells: 16,
  },
} as const;

/** In CSS pixels, about. Smaller tiles follow a tilted view better, and larger ones cost less to find. */
const TILE_SIZE = 200;
/** For a particle to run its path, in seconds. */
const PARTICLE_PERIOD = 2.4;

export class WindRenderer implements Renderer {
  private readonly ramp: Ramp;
  private lastView?: View;
  private motion?: Motion;
  private current?: { symbol: keyof typeof SYMBOLS; program: Program; batches: Batch<Sheet[number]>[] };

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly map: MapLibreMap,
    private readonly state: () => WindState,
  ) {
    this.ramp = new Ramp(gl);
  }

  prepare(): Promise<unknown> {
    const isCurrent = this.current?.symbol === this.state().options.symbol;
    return Promise.all(this.lastView && isCurrent ? this.plan(this.lastView).map((batch) => batch.finish()) : []);
  }

  draw(view: View): boolean {
    const deadline = performance.now() + BUILD_BUDGET;
    const { options, coloring } = this.state();
    const { symbol, opacity } = options;
    const { program } = this.resourcesFor(symbol);
    // Before any data comes, so that compiling does not delay the first vectors.
    program.compile(view);
    const ramp = this.ramp.of(coloring.colors);
    this.lastView = view;
    if (opacity === 0) return true;

    const motion = symbol === 'particles' ? (this.motion ??= new Motion(this.map)) : undefined;
    const style = {
      u_ramp: ramp,
      u_range: coloring.range,
      u_opacity: opacity,
      u_size: options.spacing,
      // On a slope, a symbol that stands on the ground would sink half into it.
      u_lift: view.isRaised ? 0 : options.spacing,
      u_time: ((motion?.seconds() ?? 0) / PARTICLE_PERIOD) % 1,
    };
    let isWhole = true;
    this.gl.depthMask(false); // Soft edges must not hide what is drawn behind them later.
    for (const batch of this.plan(view)) {
      if (!batch.update(deadline)) isWhole = false;
      batch.pages.forEach(view, (count, placement) => {
        if (motion?.isWanted()) this.map.triggerRepaint();
        program.drawTriangles(view, count * SYMBOLS[symbol].vertices, { ...placement, ...style });
      });
    }
    return isWhole;
  }

  dispose(): void {
    this.dropSymbol();
    this.ramp.dispose();
    this.motion?.dispose();
  }

  /** One batch for each sheet. */
  private plan(view: View): Batch<Sheet[number]>[] {
    const { sheets, options, coloring, isDraft } = this.state();
    const { symbol, minQi } = options;
    const { batches } = this.resourcesFor(symbol);
    const { build, density, reach, mostCells } = SYMBOLS[symbol];
    const spacing = options.spacing / density;
    const cells = Math.min(mostCells, 2 ** Math.max(0, Math.round(Math.log2(TILE_SIZE / spacing))));
    const [stormU, stormV] = componentsOf(options.stormMotion);
    const colorBy = coloring.quantity as LatticeStyle['colorBy'];
    const style = { cells, minQi, colorBy, isDraft, stormU, stormV };
    for (const spare of batches.splice(sheets.length)) spare.dispose();
    return sheets.map((sheet, position) => {
      const tiles = coveringTiles(sheet, view, cells * spacing, reach * options.spacing);
      const batch = (batches[position] ??= new Batch(this.gl));
      return batch.plan(tiles, view, [sheet, ...Object.values(style)], (tile) => build(tile, style, view));
    });
  }

  private resourcesFor(symbol: keyof typeof SYMBOLS): NonNullable<WindRenderer['current']> {
    if (this.current?.symbol !== symbol) this.dropSymbol();
    const [vertex, fragment] = SYMBOLS[symbol].shaders;
    return (this.current ??= { symbol, program: new Program(this.gl, symbolVertex + vertex, fragment), batches: [] });
  }

  private dropSymbol(): void {
    this.current?.program.dispose();
    for (const batch of this.current?.batches ?? []) batch.dispose();
    this.current = undefined;
  }
}
