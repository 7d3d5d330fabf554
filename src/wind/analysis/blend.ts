import type { EchoMap } from '../echo-map.js';
import type { Box } from '../plane.js';
import { priorVariance, unresolvedVariance, type Prior } from './terms.js';
import { Gridded } from './gridded.js';
import { Lattice } from './lattice.js';
import type { Places } from './places.js';
import type { Solver } from './solver.js';
import { vortexWind, type VortexFit } from './vortex.js';

/** The error is smoother than the wind and far dearer, so its nodes stand this many tiles and levels apart. */
const [ERROR_TILES, ERROR_LEVELS] = [4, 3];
/** Neighbouring patches fade into each other over this many tiles on each side of their edge. */
const FADE = 2;
/** No storm is quite round, and the radar cannot see all the ways it is not: this share of a vortex counts as error. */
const VORTEX_DOUBT = 0.2;

/** Joins the solutions of patches into one field without seams. */
export class Blend {
  /** u and v. */
  readonly winds: Gridded;
  /** The squared errors of the scales that the cells resolve, and of those that they do not. */
  readonly variances: Gridded;
  private readonly weights: Float32Array;

  constructor(
    private readonly echo: EchoMap,
    private readonly places: Places,
    /** The winds' nodes stand this many tiles apart. */
    nodeTiles: number,
    /** Was taken out of the cells, and goes back into the winds. */
    private readonly vortex?: VortexFit,
  ) {
    this.winds = new Gridded(new Lattice(echo, nodeTiles * echo.step));
    this.variances = new Gridded(new Lattice(echo, ERROR_TILES * echo.step, ERROR_LEVELS));
    this.weights = new Float32Array(this.winds.lattice.nodes);
  }

  /** Adds the winds of a box, from a solver that is conditioned on `prior`. The boxes must tile the plane. */
  addWinds([west, south, east, north]: Box, solver: Solver, prior: Prior): void {
    const { weights } = this;
    const { lattice, values } = this.winds;
    const fade = FADE * this.echo.step;
    const stacks = lattice.stacksIn([west - fade, south - fade, east + fade, north + fade]);
    const levels = lattice.levelsOf(stacks);
    solver.prepareWinds(levels.heights);
    for (const { x, y, first, lowest, highest } of stacks) {
      const weight = ramp(x - west, fade) * ramp(east - x, fade) * ramp(y - south, fade) * ramp(north - y, fade);
      if (weight < 1e-6) continue;
      const winds = solver.windsAt(this.places.at(x, y), prior, lowest - levels.lowest, highest - lowest + 1);
      const [vortexU, vortexV] = this.vortexAt(x, y);
      for (let level = 0, node = first; level <= highest - lowest; level++, node++) {
        const share = weight / (weights[node] += weight);
        values[2 * node] += share * (winds[2 * level] + vortexU - values[2 * node]);
        values[2 * node + 1] += share * (winds[2 * level + 1] + vortexV - values[2 * node + 1]);
      }
    }
  }

  /** The squared error is the prior's variance less what the cells explain, kᵀK⁻¹k, plus what is not modelled. */
  addErrors(box: Box, solver: Solver, prior: Prior): void {
    const { lattice, values } = this.variances;
    const stacks = lattice.stacksIn(box);
    const levels = lattice.levelsOf(stacks);
    solver.prepareExplained(levels.heights);
    for (const { x, y, first, lowest, highest } of stacks) {
      const place = this.places.at(x, y);
      const count = highest - lowest + 1;
      const unmodelled = (VORTEX_DOUBT * Math.hypot(...this.vortexAt(x, y))) ** 2;
      for (const [level, explained] of solver.explainedAt(place, prior, lowest - levels.lowest, count).entries()) {
        values[2 * (first + level)] = Math.max(0, priorVariance(place, prior) - explained) + unmodelled;
        values[2 * (first + level) + 1] = unresolvedVariance(place, prior);
      }
    }
  }

  private vortexAt(x: number, y: number): [number, number] {
    return this.vortex ? vortexWind(this.vortex, x, y) : [0, 0];
  }
}

/** A patch's weight at a distance inside one of its edges. */
function ramp(inside: number, fade: number): number {
  return Math.min(1, (inside + fade) / (2 * fade));
}
