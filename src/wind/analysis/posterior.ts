import { dot, factorise, padded, solve, whiten } from './cholesky.js';
import { priorVariance, SCALES, unresolvedVariance, type Covariance, type Place, type Prior } from './covariance.js';

/** What some cells, under a prior, say about the wind anywhere. */
export class Posterior {
  private readonly alpha: Float64Array;
  private readonly weightsByHeight = new Map<number, Float64Array>();

  /** `factor` is room for the cells' matrix, and in use as long as this object is. */
  constructor(
    private readonly covariance: Covariance,
    private readonly prior: Prior,
    private readonly factor: Float64Array,
  ) {
    covariance.fillMatrix(prior, factor);
    covariance.addErrors(prior, factor);
    factorise(factor, covariance.size);
    this.alpha = solve(factor, covariance.size, covariance.radials());
  }

  /** The most likely wind, kᵀK⁻¹y, at each height over a place: u and v in turn. */
  winds(place: Place, heights: number[]): number[] {
    const { east, north, size } = this.covariance;
    const { alpha } = this;
    this.covariance.lookFrom(place, this.prior);
    for (let start = 0; start < east.length; start += size) {
      for (let cell = 0; cell < size; cell++) {
        east[start + cell] *= alpha[cell];
        north[start + cell] *= alpha[cell];
      }
    }
    const winds = [];
    for (const height of heights) {
      const weights = this.weightsAt(height);
      let u = 0;
      let v = 0;
      for (let at = 0; at < weights.length; at++) {
        u += weights[at] * east[at];
        v += weights[at] * north[at];
      }
      winds.push(u, v);
    }
    return winds;
  }

  /** The RMS vector error at each height over a place. Its square is the prior's variance, less kᵀK⁻¹k. */
  errors(place: Place, heights: number[]): number[] {
    const { east, north, size } = this.covariance;
    const rows = new Float64Array(padded(2 * heights.length) * size);
    this.covariance.lookFrom(place, this.prior);
    heights.forEach((height, level) => {
      const weights = this.weightsAt(height);
      for (let start = 0; start < east.length; start += size) {
        for (let cell = 0, at = start; cell < size; cell++, at++) {
          rows[2 * level * size + cell] += weights[at] * east[at];
          rows[(2 * level + 1) * size + cell] += weights[at] * north[at];
        }
      }
    });
    whiten(this.factor, size, rows, 2 * heights.length);
    const before = priorVariance(place, this.prior);
    return heights.map((_, level) => {
      const explained = dot(rows, 2 * level * size, rows, 2 * level * size, 2 * size);
      return Math.sqrt(Math.max(0, before - explained) + unresolvedVariance(this.prior));
    });
  }

  private weightsAt(height: number): Float64Array {
    let weights = this.weightsByHeight.get(height);
    if (!weights) {
      weights = new Float64Array(SCALES.length * this.covariance.size);
      this.covariance.weighHeights(height, weights);
      this.weightsByHeight.set(height, weights);
    }
    return weights;
  }
}
