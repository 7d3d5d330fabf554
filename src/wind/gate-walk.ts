import type { Sweep } from '../radar/volume.js';
import { SAMPLE_SIZE, U, type PlacedField, type WindField } from './field.js';
import { trackAt, type PlacedVolume, type Track } from './plane.js';
import { beamPath, isWeather } from './runs.js';

const KNOTS_ACROSS_TILE = 8;

/**
 * Steps through the gates of a sweep that have a velocity, on every `rayStep`th ray, with a field's values at each. The
 * field is smooth, so gates between knots along the beam are interpolated.
 */
export class GateWalk {
  /** The present gate's place in the sweep's arrays. */
  index = -1;
  /** The field's sample there, or NaN. */
  readonly values = new Float64Array(SAMPLE_SIZE);
  private readonly volume: PlacedVolume;
  private readonly field: WindField;
  private readonly path: ReturnType<typeof beamPath>;
  private readonly knotGates: number;
  private ray = 0;
  private gate: number;
  private track: Track;
  /** The knots on either side of the present gate. */
  private nearGate = -1;
  private farGate = -1;
  private near = new Float64Array(SAMPLE_SIZE);
  private far = new Float64Array(SAMPLE_SIZE);

  constructor(
    { volume, field }: PlacedField,
    private readonly sweep: Sweep,
    private readonly rayStep = 1,
  ) {
    this.volume = volume;
    this.field = field;
    this.path = beamPath(volume.site.altitude, sweep);
    this.knotGates = Math.max(1, Math.round(field.echo.step / KNOTS_ACROSS_TILE / sweep.gateSpacing));
    this.gate = this.path.first - 1;
    this.track = trackAt(volume, sweep.azimuths[0], sweep.time);
  }

  /** Moves to the next gate, and says whether there is one. */
  next(): boolean {
    const { gates, velocity } = this.sweep;
    do {
      const start = this.ray * gates;
      for (let gate = this.gate + 1; gate < gates; gate++) {
        if (!Number.isFinite(velocity[start + gate])) continue;
        this.gate = gate;
        this.index = start + gate;
        if (gate >= this.farGate) this.moveKnots();
        this.interpolate();
        return true;
      }
    } while (this.nextRay());
    return false;
  }

  private nextRay(): boolean {
    const { azimuths, time } = this.sweep;
    if (this.ray + this.rayStep >= azimuths.length) return false;
    this.ray += this.rayStep;
    this.track = trackAt(this.volume, azimuths[this.ray], time);
    this.gate = this.path.first - 1;
    this.farGate = -1;
    return true;
  }

  private moveKnots(): void {
    const spare = this.near;
    if (this.gate !== this.farGate) this.sampleGate(this.gate, this.far);
    this.near = this.far;
    this.far = spare;
    this.nearGate = this.gate;
    this.farGate = Math.min(this.sweep.gates - 1, this.gate + this.knotGates);
    this.sampleGate(this.farGate, this.far);
  }

  private interpolate(): void {
    const { near, far, values } = this;
    // Where the field ends before the next knot, the last one stands.
    if (this.gate === this.nearGate || Number.isNaN(far[U])) {
      for (let part = 0; part < SAMPLE_SIZE; part++) values[part] = near[part];
      return;
    }
    const share = (this.gate - this.nearGate) / (this.farGate - this.nearGate);
    for (let part = 0; part < SAMPLE_SIZE; part++) values[part] = near[part] + share * (far[part] - near[part]);
  }

  private sampleGate(gate: number, values: Float64Array): void {
    const { x, y, dx, dy, ddx, ddy } = this.track;
    const along = this.path.distances[gate];
    const height = this.path.heights[gate];
    const found =
      isWeather(height) &&
      this.field.sample(x + along * (dx + along * ddx), y + along * (dy + along * ddy), height, values);
    if (!found) values.fill(NaN);
  }
}
