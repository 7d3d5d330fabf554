import type { EchoMap } from '../echo-map.js';
import { DIVERGENCE, ERROR, GRADIENT_ERROR, U, V, VORTICITY, type WindField } from '../field.js';
import type { Plane } from '../plane.js';
import type { Gridded } from './gridded.js';
import { levelOf } from './lattice.js';
import type { Survey } from './survey.js';

/** The errors of the broad wind and of the eddies change by their own size over this many steps of the finest lattice. */
const [BROAD_STEPS, EDDY_STEPS] = [12, 2];
/** Noise in the gates makes the wind differ by about this many m/s from one step to the next, even where all is seen. */
const NOISE = 0.6;

/** What a pass of the analysis gives. */
export interface Pass {
  winds: Gridded;
  /** The squared errors of the broad wind and of the eddies. */
  variances: Gridded;
}

export class AnalysedField implements WindField {
  readonly plane: Plane;
  readonly echo: EchoMap;
  private readonly pair = new Float64Array(2);
  private readonly neighbours = Array.from({ length: 4 }, () => new Float64Array(2));

  /** Without a pass, there is no wind anywhere. */
  constructor(
    { plane, echo }: Survey,
    private readonly pass?: Pass,
    readonly hasGradients = false,
  ) {
    this.plane = plane;
    this.echo = echo;
  }

  sample(x: number, y: number, height: number, values: Float64Array): boolean {
    const { pass, pair } = this;
    const level = levelOf(height);
    if (!pass?.winds.sample(x, y, level, pair)) return false;
    values[U] = pair[0];
    values[V] = pair[1];
    if (!pass.variances.sample(x, y, level, pair)) return false;
    values[ERROR] = Math.sqrt(pair[0] + pair[1]);
    if (!this.hasGradients) return true;
    const { step } = pass.winds.lattice;
    values[GRADIENT_ERROR] = Math.sqrt(pair[0] / BROAD_STEPS ** 2 + pair[1] / EDDY_STEPS ** 2 + NOISE ** 2) / step;
    this.sampleGradients(pass.winds, x, y, level, values);
    return true;
  }

  /** ∂u/∂x + ∂v/∂y and ∂v/∂x − ∂u/∂y, by differences over one step of the lattice to each side. */
  private sampleGradients(winds: Gridded, x: number, y: number, level: number, values: Float64Array): void {
    const [west, east, south, north] = this.neighbours;
    const { step } = winds.lattice;
    // Beyond the lattice these give NaN.
    winds.sample(x - step, y, level, west);
    winds.sample(x + step, y, level, east);
    winds.sample(x, y - step, level, south);
    winds.sample(x, y + step, level, north);
    const perMetre = this.plane.scaleAt(y) / (2 * step);
    values[DIVERGENCE] = (east[0] - west[0] + north[1] - south[1]) * perMetre;
    values[VORTICITY] = (east[1] - west[1] - north[0] + south[0]) * perMetre;
  }
}
