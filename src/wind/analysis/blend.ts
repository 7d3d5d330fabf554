import type { EchoMap } from '../echo-map.js';
import type { WindField } from '../field.js';
import type { Box } from '../plane.js';
import { priorVariance, unresolvedVariance, type Place, type Prior } from './terms.js';
import { Lattice } from './lattice.js';
import type { Solver } from './solver.js';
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

  /** Solves a box with the cells that the solver holds. The boxes must tile the plane. */
  add(box: Box, solver: Solver, prior: Prior): void {
    solver.factorise(prior);
    this.addWinds(box, solver, prior);
    this.addErrors(box, solver, prior);
  }

  sampler(): WindField['sample'] {
    const { fine, coarse } = this;
    const [winds, errors] = [[this.u, this.v], [this.error]];
    return (x, y, height, values) =>
      fine.sample(winds, x, y, height, values, 0) && coarse.sample(errors, x, y, height, values, 2);
  }

  private addWinds([west, south, east, north]: Box, solver: Solver, prior: Prior): void {
    const { u, v, weights } = this;
    const winds = solver.buffers.rows;
    const fade = FADE * this.echo.step;
    const ramp = (inside: number): number => Math.min(1, (inside + fade) / (2 * fade));
    const stacks = this.fine.stacksIn([west - fade, south - fade, east + fade, north + fade]);
    const levels = this.fine.levelsOf(stacks);
    solver.weighHeights(levels.heights, true);
    for (const { x, y, first, lowest, highest } of stacks) {
      const weight = ramp(x - west) * ramp(east - x) * ramp(y - south) * ramp(north - y);
      if (weight < 1e-6) continue;
      solver.windsAt(this.placeAt(x, y), prior, lowest - levels.lowest, highest - lowest + 1);
      const [vortexU, vortexV] = this.vortexAt(x, y);
      for (let level = 0, node = first; level <= highest - lowest; level++, node++) {
        const share = weight / (weights[node] += weight);
        u[node] += share * (winds[2 * level] + vortexU - u[node]);
        v[node] += share * (winds[2 * level + 1] + vortexV - v[node]);
      }
    }
  }

  /** The squared error is the prior's variance less what the cells explain, kᵀK⁻¹k, plus what is not modelled. */
  private addErrors(box: Box, solver: Solver, prior: Prior): void {
    const stacks = this.coarse.stacksIn(box);
    const levels = this.coarse.levelsOf(stacks);
    solver.weighHeights(levels.heights, false);
    for (const { x, y, first, lowest, highest } of stacks) {
      const place = this.placeAt(x, y);
      const count = highest - lowest + 1;
      const unmodelled = unresolvedVariance(prior) + (VORTEX_DOUBT * Math.hypot(...this.vortexAt(x, y))) ** 2;
      solver.covariancesAt(place, prior, lowest - levels.lowest, count);
      solver.whiten(2 * count);
      for (let level = 0; level < count; level++) {
        const explained = solver.dot(2 * level, 2 * level) + solver.dot(2 * level + 1, 2 * level + 1);
        this.error[first + level] = Math.sqrt(Math.max(0, priorVariance(place, prior) - explained) + unmodelled);
      }
    }
  }

  private vortexAt(x: number, y: number): [number, number] {
    return this.vortex ? vortexWind(this.vortex, x, y) : [0, 0];
  }
}
