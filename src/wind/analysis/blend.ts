import type { EchoMap } from '../echo-map.js';
import type { WindField } from '../field.js';
import type { Box } from '../plane.js';
import type { Place } from './covariance.js';
import { Lattice } from './lattice.js';
import type { Posterior } from './posterior.js';
import { vortexWind, type VortexFit } from './vortex.js';

/** The spacing of nodes, in tiles and in metres of height. The error is smoother than the wind, and far dearer. */
const WIND_SPACING = [1, 300] as const;
const ERROR_SPACING = [4, 900] as const;
/** Neighbouring patches fade into each other over this many tiles on each side of their edge. */
const FADE = 2;
/** No storm is quite round, and the radar cannot see all the ways it is not: this share of a vortex counts as error. */
const VORTEX_DOUBT = 0.15;

/** Joins the solutions of patches into one field without seams. */
export class Blend {
  private readonly fine: Lattice;
  private readonly coarse: Lattice;
  private readonly u: Float32Array;
  private readonly v: Float32Array;
  private readonly error: Float32Array;
  private readonly weights: Float32Array;

  constructor(
    private readonly echo: EchoMap,
    private readonly placeAt: (x: number, y: number) => Place,
    /** Was taken out of the cells, and goes back into the winds. */
    private readonly vortex?: VortexFit,
  ) {
    this.fine = new Lattice(echo, ...WIND_SPACING);
    this.coarse = new Lattice(echo, ...ERROR_SPACING);
    this.u = new Float32Array(this.fine.nodes);
    this.v = new Float32Array(this.fine.nodes);
    this.error = new Float32Array(this.coarse.nodes);
    this.weights = new Float32Array(this.fine.nodes);
  }

  /** Enters the solution for a box. The boxes must tile the plane. */
  add(box: Box, posterior: Posterior): void {
    const { fine, coarse, u, v, error, weights } = this;
    const [west, south, east, north] = box;
    const fade = FADE * this.echo.step;
    const ramp = (inside: number): number => Math.min(1, (inside + fade) / (2 * fade));
    for (const stack of fine.stacksIn([west - fade, south - fade, east + fade, north + fade])) {
      const { x, y, first } = stack;
      const weight = ramp(x - west) * ramp(east - x) * ramp(y - south) * ramp(north - y);
      if (weight <= 0) continue;
      const winds = posterior.winds(this.placeAt(x, y), fine.heightsOf(stack));
      const [vortexU, vortexV] = this.vortexAt(x, y);
      for (let at = 0, node = first; at < winds.length; at += 2, node++) {
        const share = weight / (weights[node] += weight);
        u[node] += share * (winds[at] + vortexU - u[node]);
        v[node] += share * (winds[at + 1] + vortexV - v[node]);
      }
    }
    for (const stack of coarse.stacksIn(box)) {
      const doubt = VORTEX_DOUBT * Math.hypot(...this.vortexAt(stack.x, stack.y));
      const errors = posterior.errors(this.placeAt(stack.x, stack.y), coarse.heightsOf(stack));
      error.set(
        errors.map((each) => Math.hypot(each, doubt)),
        stack.first,
      );
    }
  }

  sampler(): WindField['sample'] {
    const { fine, coarse } = this;
    const [winds, errors] = [[this.u, this.v], [this.error]];
    return (x, y, height, values) =>
      fine.sample(winds, x, y, height, values, 0) && coarse.sample(errors, x, y, height, values, 2);
  }

  private vortexAt(x: number, y: number): [number, number] {
    return this.vortex ? vortexWind(this.vortex, x, y) : [0, 0];
  }
}
