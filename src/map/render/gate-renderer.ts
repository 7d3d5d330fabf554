import { EFFECTIVE_RADIUS } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import type { GateSurface } from '../../worker/protocol.js';
import type { Coloring } from '../colors.js';
import gatesFragment from '../shaders/gates.fragment.glsl';
import gatesVertex from '../shaders/gates.vertex.glsl';
import type { PlacedGates } from '../sheet.js';
import { BUILD_BUDGET, Batch } from './batch.js';
import { latitudeOf, longitudeOf, overlapOf, type Box } from './mercator.js';
import { Points } from './points.js';
import { Program } from './program.js';
import type { Renderer, View } from './renderer.js';
import { DataTexture, Ramp } from './textures.js';
import { coveringTiles, type Tile } from './tiles.js';
import type { Uniforms } from './uniforms.js';

/** In CSS pixels, about. */
const TILE_SIZE = 128;
const MESH_CELLS = 8;
/** In CSS pixels: how far beyond the view the mesh is kept ready. */
const MARGIN = 48;
/** In CSS pixels: a mesh that follows the terrain is coarser than it, and would dip in and out. */
const GROUND_LIFT = 40;

interface GateState {
  surfaces: PlacedGates[];
  coloring: Coloring;
  opacity: number;
  /** The values come from winds that are not yet checked. */
  isDraft: boolean;
}

interface Uploaded {
  batch: Batch<PlacedGates>;
  values: DataTexture;
  rays: DataTexture;
}

/** Draws each sweep as a mesh whose every pixel looks up its own gate, so gates stay sharp at any zoom. */
export class GateRenderer implements Renderer {
  private readonly program: Program;
  private readonly ramp: Ramp;
  private readonly uploaded = new Map<PlacedGates, Uploaded>();
  private shown?: GateState;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly state: () => GateState,
  ) {
    this.program = new Program(gl, gatesVertex, gatesFragment);
    this.ramp = new Ramp(gl);
  }

  draw(view: View): boolean {
    this.program.compile(view); // Before any data comes, so that it does not delay the first gates.
    const wanted = this.state();
    const deadline = performance.now() + BUILD_BUDGET;
    const isWhole = [this.upload(wanted.surfaces, deadline), this.mesh(wanted.surfaces, view, deadline)].every(Boolean);
    // Old gates stay until the new ones are ready, or a time loop would blink.
    if (isWhole || wanted.surfaces === this.shown?.surfaces) this.shown = wanted;
    else this.mesh(this.shown?.surfaces ?? [], view, deadline);
    const { surfaces, coloring, opacity, isDraft } = this.shown ?? wanted;
    const drawn = new Set(surfaces);
    this.keepOnly(new Set([...surfaces, ...wanted.surfaces]));

    const style = { u_ramp: this.ramp.of(coloring.colors), u_range: coloring.range, u_opacity: opacity };
    this.gl.depthMask(false); // Vectors on the same sweep must show over it.
    for (const [surface, { batch, values, rays }] of this.uploaded) {
      if (!drawn.has(surface)) continue;
      batch.pages.forEach(view, (count, placement) =>
        this.program.drawTriangles(view, (count / (MESH_CELLS + 1) ** 2) * MESH_CELLS ** 2 * 6, {
          ...placement,
          ...style,
          ...gridUniforms(surface.data),
          u_values: values.texture,
          u_rays: rays.texture,
          u_greyness: +(isDraft || !!surface.data.stale),
          u_lift: view.isRaised ? 0 : GROUND_LIFT,
        }),
      );
    }
    return isWhole;
  }

  dispose(): void {
    this.keepOnly(new Set());
    this.program.dispose();
    this.ramp.dispose();
  }

  /** Sends gates to the GPU until the deadline, and tells whether all are there. It goes first, so it always gets on. */
  private upload(surfaces: PlacedGates[], deadline: number): boolean {
    return surfaces.every((surface) => {
      const { values, rays } = this.uploaded.get(surface) ?? this.allocate(surface);
      return values.upload(deadline) && rays.upload(deadline);
    });
  }

  /** Meshes the uploaded surfaces, and tells whether that is done. One search for tiles serves a whole network. */
  private mesh(surfaces: PlacedGates[], view: View, deadline: number): boolean {
    const tilesOf = new Map(surfaces.map((surface): [PlacedGates, Tile<PlacedGates>[]] => [surface, []]));
    for (const tile of coveringTiles(surfaces, view, TILE_SIZE, MARGIN)) {
      for (const surface of tile.surfaces) tilesOf.get(surface)?.push(tile);
    }
    let isWhole = true;
    for (const [surface, tiles] of tilesOf) {
      const { batch, rays } = this.uploaded.get(surface) ?? {};
      if (!batch || !rays?.isUp()) continue;
      if (!batch.plan(tiles, view, [], ({ box }) => meshPoints(surface, box, view)).update(deadline)) isWhole = false;
    }
    return isWhole;
  }

  private allocate(surface: PlacedGates): Uploaded {
    const { gl } = this;
    const [values, rays] = [surface.data.values, surface.data.rays].map((floats) => new DataTexture(gl, floats, 1));
    const uploaded = { batch: new Batch<PlacedGates>(gl), values, rays };
    this.uploaded.set(surface, uploaded);
    return uploaded;
  }

  private keepOnly(surfaces: Set<PlacedGates>): void {
    for (const [surface, { batch, values, rays }] of this.uploaded) {
      if (surfaces.has(surface)) continue;
      for (const part of [batch, values, rays]) part.dispose();
      this.uploaded.delete(surface);
    }
  }
}

function gridUniforms({ site, grid, rays }: GateSurface): Uniforms {
  const tilt = radians(grid.elevation);
  return {
    u_cells: MESH_CELLS,
    u_azimuthSteps: rays.length,
    u_gates: [grid.firstGate, grid.gateSpacing, grid.gates],
    u_beam: [Math.sin(tilt), Math.cos(tilt), EFFECTIVE_RADIUS, EFFECTIVE_RADIUS + site.altitude],
  };
}

/** The nodes of a tile's mesh, row by row, with their metres east and north of the radar and into a rival's ground. */
function meshPoints(surface: PlacedGates, tile: Box, { ground, isRaised }: View): Points {
  // At low zoom a tile is a continent; only the part over the radar is flat enough for so few cells.
  const shift = Math.round((tile.left + tile.right - surface.box.left - surface.box.right) / 2);
  const box: Box =
    overlapOf(tile, { ...surface.box, left: surface.box.left + shift, right: surface.box.right + shift }) ?? tile;
  const points = new Points(tile, (MESH_CELLS + 1) ** 2);
  for (let row = 0; row <= MESH_CELLS; row++) {
    const y = box.top + ((box.bottom - box.top) * row) / MESH_CELLS;
    for (let column = 0; column <= MESH_CELLS; column++) {
      const x = box.left + ((box.right - box.left) * column) / MESH_CELLS;
      const [longitude, latitude] = [longitudeOf(x), latitudeOf(y)];
      const { azimuth, distance } = surface.locate(longitude, latitude);
      const height = isRaised ? surface.heightAt(distance) : ground.heightAt(x, y);
      const [east, north] = [distance * Math.sin(radians(azimuth)), distance * Math.cos(radians(azimuth))];
      points.add(x, y, height, east, north, ...surface.intrusions(longitude, latitude, distance));
    }
  }
  return points;
}
