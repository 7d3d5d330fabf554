// QVAP as plain loops over a sweep. This file is the definition of the method, and is meant to be read. It is slow, so
// `retrieveQvap` runs a kernel instead, which tests hold to the results of this one.
import { EARTH_RADIUS, groundDistance } from '../../geo/beam.js';
import { degrees, radians } from '../../radar/angles.js';
import { gateRange, rayStep } from '../../radar/grid.js';
import type { PolarGrid, Site, Sweep } from '../../radar/volume.js';
import {
  alignmentFactor,
  determinant,
  gradientFactor,
  qualityIndex,
  runningMean,
  uniformityCap,
  vapWind,
  widthFactor,
  type Beam,
  type Measurement,
  type Vector,
} from './equations.js';
import type { QvapSettings, QvapWindow } from './options.js';
import { widestStep } from './window.js';

/** A determinant this small is rounding. */
const LEAST_DETERMINANT = 1e-7;
/** m/s. A faster value is no wind, but a code for "missing". */
const FASTEST = 1000;

/** Something at each gate, indexed `[ray][gate]`, and `undefined` in a void. */
type Field<Value> = (Value | undefined)[][];
type Weighted<Value> = Value & { weight: number };

/** What QVAP gives at one gate. `f3` is NaN without spectrum width. */
export interface PlainWind extends Vector {
  qi: number;
  f1: number;
  f2: number;
  f3: number;
}

/** The paper's steps 2 to 4 on a cleaned sweep whose rays are in order. With a site, north is true north at the gate. */
export function plainQvap(sweep: Sweep, settings: QvapSettings, site?: Site): Field<PlainWind> {
  const windows = new Windows(sweep, settings.window);
  const measured = atEachGate(sweep, (ray, gate) => measurementAt(sweep, ray, gate, site));

  // Step 2: filter the radial velocity (eq. 6). Voids shift a window's centre, so the beam's direction is filtered
  // with it. A uniform wind then comes out exactly, whatever the voids.
  const filtered = atEachGate(sweep, (ray, gate): Measurement | undefined => {
    const window = windows.around(measured, ray, gate);
    if (window.length === 0) return undefined;
    return {
      radial: runningMean(window, ({ radial }) => radial),
      sin: runningMean(window, ({ sin }) => sin),
      cos: runningMean(window, ({ cos }) => cos),
    };
  });

  // Step 3: VAP between the points A and B on either side of each gate (eqs. 4 and 5). The further apart their
  // filtered beams point, the more the wind is worth.
  const unsmoothed = atEachGate(sweep, (ray, gate): Weighted<Vector> | undefined => {
    const [a, b] = windows.sidesOf(ray).map((side) => filtered[side.ray][gate]);
    return a && b && determinant(a, b) > LEAST_DETERMINANT
      ? { ...vapWind(a, b), weight: determinant(a, b) }
      : undefined;
  });

  // The same filter smooths u and v. A gate needs echo of its own, and enough of it around.
  const smoothed = atEachGate(sweep, (ray, gate) => {
    const window = windows.around(unsmoothed, ray, gate);
    const support = window.reduce((sum, { weight }) => sum + weight, 0);
    if (!measured[ray][gate] || support < LEAST_DETERMINANT + settings.minSupport * windows.fullSupport(gate)) return;
    const wind = { u: runningMean(window, ({ u }) => u), v: runningMean(window, ({ v }) => v) };
    return { ...wind, variance: runningMean(window, ({ u, v }) => (u - wind.u) ** 2 + (v - wind.v) ** 2) };
  });

  // Step 4: the quality index (eqs. 7 to 10).
  const level = Math.cos(radians(sweep.elevation));
  return smoothed.map((winds, ray) => {
    const [before, after] = windows.sidesOf(ray);
    let variance = 0;
    return winds.map((wind, gate) => {
      // Beyond a vortex a ring can look uniform and still mislead, so a variance fades only slowly along the beam.
      variance = Math.max(variance * windows.fading(gate), wind?.variance ?? 0);
      const beam = measured[ray][gate];
      if (!wind || !beam) return undefined;
      const [a, b] = [filtered[before.ray][gate], filtered[after.ray][gate]];
      const gradient = a && b && after.turn > before.turn ? (b.radial - a.radial) / (after.turn - before.turn) : 0;
      const f1 = alignmentFactor(wind, beam);
      const f2 = gradientFactor(gradient, settings.gradientLimit);
      const f3 = widthFactor(sweep.spectrumWidth?.[ray * sweep.gates + gate] ?? NaN, settings.widthLimit);
      const cap = uniformityCap(variance, settings.spreadLimit || Infinity);
      const qi = Math.min(qualityIndex(f1, f2, f3, settings.weights), cap);
      // A tilted beam sees only cos(elevation) of a horizontal wind.
      return { u: wind.u / level, v: wind.v / level, qi, f1, f2, f3 };
    });
  });
}

function atEachGate<Value>(grid: PolarGrid, valueAt: (ray: number, gate: number) => Value | undefined): Field<Value> {
  return Array.from(grid.azimuths, (_, ray) => Array.from({ length: grid.gates }, (_, gate) => valueAt(ray, gate)));
}

function measurementAt(sweep: Sweep, ray: number, gate: number, site?: Site): Weighted<Measurement> | undefined {
  const radial = sweep.velocity[ray * sweep.gates + gate];
  if (!(Math.abs(radial) < FASTEST) || gateRange(sweep, gate) <= 0) return undefined;
  return { radial, ...beamAt(sweep, ray, gate, site), weight: 1 };
}

/** A beam follows a great circle, so its bearing from true north turns along the way. */
function beamAt(grid: PolarGrid, ray: number, gate: number, site?: Site): Beam {
  const azimuth = radians(grid.azimuths[ray]);
  const latitude = radians(site?.latitude ?? 0);
  const arc = site ? groundDistance(site.altitude, grid.elevation, gateRange(grid, gate)) / EARTH_RADIUS : 0;
  const bearing = Math.atan2(Math.sin(azimuth), Math.cos(azimuth) * Math.cos(arc) - Math.tan(latitude) * Math.sin(arc));
  return { sin: Math.sin(bearing), cos: Math.cos(bearing) };
}

/** A ray, and the degrees clockwise to it from another. */
interface Neighbour {
  ray: number;
  turn: number;
}

/** The window W of eq. 6 around each gate. It wraps through north, and never bridges the gap between two sectors. */
class Windows {
  /** The usual degrees between rays, and the gates on each side along the beam. */
  private readonly step: number;
  private readonly halfGates: number;

  constructor(
    private readonly grid: PolarGrid,
    private readonly size: QvapWindow,
  ) {
    this.step = rayStep(grid.azimuths);
    this.halfGates = Math.round(size.halfWidth / grid.gateSpacing);
  }

  /** The values of a field in the window around a gate, leaving out the voids. */
  around<Value>(field: Field<Value>, ray: number, centre: number): Value[] {
    const values: Value[] = [];
    for (const gate of this.gatesAround(centre)) {
      const reach = this.halfAngle(gate);
      for (const each of [ray, ...this.walk(ray, -1, reach), ...this.walk(ray, 1, reach)]) {
        const value = field[each][gate];
        if (value) values.push(value);
      }
    }
    return values;
  }

  /** The rays of A and B in Fig. 1. At the edge of a sector, a ray stands in for its missing neighbour. */
  sidesOf(ray: number): Neighbour[] {
    return [-1, 1].map((direction) => this.next(ray, direction) ?? { ray, turn: 0 });
  }

  /** The sum of the determinants in a window that is full of echo. Each is about twice the step, in radians. */
  fullSupport(gate: number): number {
    return 2 * radians(2 * this.halfAngle(gate)) * this.gatesAround(gate).length;
  }

  /** The share of a variance that carries over from the gate before. Its spread falls to 1/e over a window's width. */
  fading(gate: number): number {
    const width = radians(2 * this.halfAngle(gate)) * Math.max(1, gateRange(this.grid, gate));
    return Math.exp((-2 * this.grid.gateSpacing) / width);
  }

  /** In degrees, to the outer edge of a whole number of rays. The window has one width in metres, within limits. */
  private halfAngle(gate: number): number {
    const { halfWidth, minHalfAngle, maxHalfAngle } = this.size;
    const spanned = degrees(halfWidth / Math.max(1, gateRange(this.grid, gate)));
    return (Math.round(Math.min(maxHalfAngle, Math.max(minHalfAngle, spanned)) / this.step) + 0.5) * this.step;
  }

  private gatesAround(centre: number): number[] {
    return [...Array(this.grid.gates).keys()].filter((gate) => Math.abs(gate - centre) <= this.halfGates);
  }

  /** The rays within `reach` degrees on one side of a ray: clockwise for a direction of 1, and else anticlockwise. */
  private walk(from: number, direction: number, reach: number): number[] {
    const rays: number[] = [];
    let turned = 0;
    for (let next = this.next(from, direction); next; next = this.next(next.ray, direction)) {
      turned += Math.abs(next.turn);
      if (turned > reach) break;
      rays.push(next.ray);
    }
    return rays;
  }

  private next(from: number, direction: number): Neighbour | undefined {
    const { azimuths } = this.grid;
    const ray = (from + direction + azimuths.length) % azimuths.length;
    const apart = direction * (azimuths[ray] - azimuths[from]) + (ray === from + direction ? 0 : 360);
    return apart <= widestStep(this.step) ? { ray, turn: direction * apart } : undefined;
  }
}
