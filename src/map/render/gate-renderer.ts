import { EFFECTIVE_RADIUS } from '../../geo/beam.js';
import { radians } from '../../radar/angles.js';
import { rayFinder } from '../../radar/grid.js';
import type { GateSurface } from '../../worker/protocol.js';
import { colorScale } from '../colors.js';
import type { SweepDisplayOptions } from '../options.js';
import gatesFragment from '../shaders/gates.fragment.glsl';
import gatesVertex from '../shaders/gates.vertex.glsl';
import type { PlacedGates } from '../sheet.js';
import { BUILD_BUDGET, Batch } from './batch.js';
import { latitudeOf, longitudeOf, overlapOf, type Box } from './mercator.js';
import { Points } from './points.js';
import { Program, type Uniforms } from './program.js';
import type { Renderer, View } from './renderer.js';
import { Ramp, dataTexture } from './textures.js';
import { coveringTiles, type Tile } from './tiles.js';

/** In CSS pixels, about. */
const TILE_SIZE = 128;
const MESH_CELLS = 8;
const AZIMUTH_STEPS = 7200;
/** In CSS pixels: a mesh that follows the terrain is coarser than it, and would dip in and out. */
const GROUND_LIFT = 40;

interface Uploaded {
  batch: Batch<PlacedGates>;
  values: WebGLTexture;
  rays: WebGLTexture;
}

/** Draws each sweep as a mesh whose every pixel looks up its own gate, so gates stay sharp at any zoom. */
export class GateRenderer implements Renderer {
  private readonly program: Program;
  private readonly ramp: Ramp;
  private readonly uploaded = new Map<PlacedGates, Uploaded>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly state: () => { surfaces: PlacedGates[]; options: SweepDisplayOptions },
  ) {
    this.program = new Program(gl, gatesVertex, gatesFragment);
    this.ramp = new Ramp(gl);
  }

  draw(view: View): boolean {
    const { surfaces, options } = this.state();
    this.keepOnly(surfaces);
    const { colors, range } = colorScale(options.field, { ...options, units: 'm/s' });
    const style = { u_ramp: this.ramp.of(colors), u_range: range, u_opacity: options.opacity };
    const deadline = performance.now() + BUILD_BUDGET;
    let isWhole = true;

    this.gl.depthMask(false); // Vectors on the same sweep must show over it.
    surfaces.forEach((surface, position) => {
      if (position > 0 && !this.uploaded.has(surface) && performance.now() > deadline) return void (isWhole = false);
      const { batch, values, rays } = this.uploaded.get(surface) ?? this.upload(surface);
      const tiles = coveringTiles([surface], view, TILE_SIZE);
      if (!batch.update(tiles, view, [], deadline, (tile) => meshPoints(tile, view))) isWhole = false;
      if (batch.count === 0) return;
      this.program.drawTriangles((batch.count / (MESH_CELLS + 1) ** 2) * MESH_CELLS ** 2 * 6, {
        ...batch.uniforms(view),
        ...style,
        ...gridUniforms(surface.data),
        u_values: values,
        u_rays: rays,
        u_lift: view.isRaised ? 0 : GROUND_LIFT,
      });
    });
    return isWhole;
  }

  dispose(): void {
    this.keepOnly([]);
    this.program.dispose();
    this.ramp.dispose();
  }

  private upload(surface: PlacedGates): Uploaded {
    const { gl } = this;
    const findRay = rayFinder(surface.data.grid.azimuths);
    const rays = new Float32Array(AZIMUTH_STEPS).map((_, step) => findRay(((step + 0.5) * 360) / AZIMUTH_STEPS));
    const uploaded = {
      batch: new Batch<PlacedGates>(gl),
      values: dataTexture(gl, surface.data.values, 1),
      rays: dataTexture(gl, rays, 1),
    };
    this.uploaded.set(surface, uploaded);
    return uploaded;
  }

  private keepOnly(surfaces: PlacedGates[]): void {
    for (const [surface, { batch, values, rays }] of this.uploaded) {
      if (surfaces.includes(surface)) continue;
      batch.dispose();
      this.gl.deleteTexture(values);
      this.gl.deleteTexture(rays);
      this.uploaded.delete(surface);
    }
  }
}

function gridUniforms({ site, grid }: GateSurface): Uniforms {
  const tilt = radians(grid.elevation);
  return {
    u_cells: MESH_CELLS,
    u_azimuthSteps: AZIMUTH_STEPS,
    u_gates: [grid.firstGate, grid.gateSpacing, grid.gates],
    u_beam: [Math.sin(tilt), Math.cos(tilt), EFFECTIVE_RADIUS, EFFECTIVE_RADIUS + site.altitude],
  };
}

/** The nodes of a tile's mesh, row by row, with their metres east and north of the radar and into a rival's ground. */
function meshPoints({ box: tile, surfaces: [surface] }: Tile<PlacedGates>, { ground, isRaised }: View): Points {
  // At low zoom a tile is a continent; only the part over the radar is flat enough for so few cells.
  const shift = Math.round((tile.left + tile.right - surface.box.left - surface.box.right) / 2);
  const box: Box =
    overlapOf(tile, { ...surface.box, left: surface.box.left + shift, right: surface.box.right + shift }) ?? tile;
  const points = new Points((MESH_CELLS + 1) ** 2);
  for (let row = 0; row <= MESH_CELLS; row++) {
    const y = box.top + ((box.bottom - box.top) * row) / MESH_CELLS;
    for (let column = 0; column <= MESH_CELLS; column++) {
      const x = box.left + ((box.right - box.left) * column) / MESH_CELLS;
      const [longitude, latitude] = [longitudeOf(x), latitudeOf(y)];
      const { azimuth, distance } = surface.locate(longitude, latitude);
      const height = isRaised ? surface.heightAt(distance) : ground.heightAt(x, y);
      const [east, north] = [distance * Math.sin(radians(azimuth)), distance * Math.cos(radians(azimuth))];
      points.add(x, y, height, east, north, surface.intrusion(longitude, latitude, distance));
    }
  }
  return points;
}
