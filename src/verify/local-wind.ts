import { EARTH_RADIUS } from '../geo/beam.js';
import { directionFrom, radians } from '../radar/angles.js';
import type { Wind, Winds } from '../wind/winds.js';
import { sampleSweep } from './samples.js';

/** A wind both ways: components, and speed with the direction that it comes from. */
export interface WindVector {
  u: number;
  v: number;
  speed: number;
  direction: number;
}

/** A weighted mean of retrieved winds. */
export interface MeanWind extends WindVector {
  qi: number;
  /** The expected RMS vector error, in m/s. Unchecked QVAP states none. */
  error?: number;
  /** How fast the rain or snow falls, in m/s, where steep sweeps show it. */
  fallSpeed?: number;
  /** How many samples went into the mean. */
  count: number;
}

export interface Neighbourhood {
  /** Metres around the place. */
  radius: number;
  /** Depth of a layer, in metres. */
  step: number;
  minQi: number;
}

export interface LocalWinds {
  /** The middles of the layers that hold any wind, ascending. */
  heights: number[];
  /** The mean wind of the layer around a height, near a place or else everywhere. */
  mean(height: number, place?: [number, number]): MeanWind | undefined;
}

type Point = [number, number, number];
interface Sample {
  point: Point;
  height: number;
  wind: Wind;
}

export function windVector({ u, v }: { u: number; v: number }): WindVector {
  return { u, v, speed: Math.hypot(u, v), direction: directionFrom(u, v) };
}

/** Samples the winds evenly over the ground, so that the crowded gates near a radar count for no more than the rest. */
export function localWinds(winds: Winds, { radius, step, minQi }: Neighbourhood): LocalWinds {
  const spacing = Math.min(2000, Math.max(500, radius / 10));
  const layers = new Map<number, Sample[]>();
  winds.volumes.forEach(({ site, sweeps }, volume) => {
    for (const sweep of sweeps.keys()) {
      for (const { longitude, latitude, height, wind } of sampleSweep(site, winds.onSweep(volume, sweep), spacing)) {
        if (wind.qi < minQi) continue;
        const layer = Math.round(height / step) + 0;
        if (!layers.has(layer)) layers.set(layer, []);
        layers.get(layer)?.push({ point: pointOf(longitude, latitude), height, wind });
      }
    }
  });
  return {
    heights: Array.from(layers.keys(), (layer) => layer * step).sort((a, b) => a - b),
    mean(height, place) {
      const below = Math.floor(height / step);
      const near = [below, below + 1].flatMap((layer) => layers.get(layer) ?? []);
      const centre = place && pointOf(...place);
      return weightedMean(near, (sample) => {
        if (Math.abs(sample.height - height) > step / 2) return 0;
        return sample.wind.qi * (centre ? nearness(sample.point, centre, radius) : 1);
      });
    },
  };
}

function pointOf(longitude: number, latitude: number): Point {
  const ring = EARTH_RADIUS * Math.cos(radians(latitude));
  const up = EARTH_RADIUS * Math.sin(radians(latitude));
  return [ring * Math.cos(radians(longitude)), ring * Math.sin(radians(longitude)), up];
}

/** Cressman's weight: 1 at the centre, 0 from `radius` outward. */
function nearness(a: Point, b: Point, radius: number): number {
  const share = ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2) / radius ** 2;
  return Math.max(0, (1 - share) / (1 + share));
}

function weightedMean(samples: Sample[], weightOf: (sample: Sample) => number): MeanWind | undefined {
  let [count, total, u, v, qi, error] = [0, 0, 0, 0, 0, 0];
  for (const sample of samples) {
    const weight = weightOf(sample);
    if (!(weight > 0)) continue;
    count++;
    total += weight;
    u += weight * sample.wind.u;
    v += weight * sample.wind.v;
    qi += weight * sample.wind.qi;
    error += weight * (sample.wind.error ?? NaN);
  }
  if (count === 0) return undefined;
  const mean = { ...windVector({ u: u / total, v: v / total }), qi: qi / total, count };
  return Number.isNaN(error) ? mean : { ...mean, error: error / total };
}
