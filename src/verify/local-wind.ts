import { EARTH_RADIUS } from '../geo/beam.js';
import { directionFrom, radians } from '../radar/angles.js';
import type { Wind, Winds } from '../wind/winds.js';
import { firstFrom } from './bisect.js';
import { sampleSweep } from './samples.js';

/** A wind both ways: components, and speed with the direction that it comes from. */
export interface WindVector {
  /** Eastward, in m/s. */
  u: number;
  /** Northward, in m/s. */
  v: number;
  /** In m/s. */
  speed: number;
  /** Where the wind comes from, in degrees clockwise from true north. */
  direction: number;
}

/** A weighted mean of retrieved winds. */
export interface MeanWind extends WindVector {
  /** The quality index, from 0 (poor) to 1. */
  qi: number;
  /** The expected RMS vector error, in m/s. Unchecked QVAP states none. */
  error?: number;
  /** How fast the rain or snow falls, in m/s, where steep sweeps show it. */
  fallSpeed?: number;
  /** How many samples of the low sweeps, and cells of the steep ones, went into it. */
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
  /** The middles of the layers that may hold a wind. */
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
  // In order from south to north, so that those near a place are found without a look at the rest.
  for (const samples of layers.values()) samples.sort((a, b) => northing(a) - northing(b));

  function meanAt(height: number, centre?: Point): MeanWind | undefined {
    let [count, total, u, v, qi, error] = [0, 0, 0, 0, 0, 0];
    const [south, north] = centre ? [centre[2] - radius, centre[2] + radius] : [-Infinity, Infinity];
    const below = Math.floor(height / step);
    for (const samples of [layers.get(below) ?? [], layers.get(below + 1) ?? []]) {
      for (let at = firstFrom(samples, northing, south), end = firstFrom(samples, northing, north); at < end; at++) {
        const { point, height: own, wind } = samples[at];
        if (Math.abs(own - height) > step / 2) continue;
        const weight = centre ? wind.qi * cressman(chord(point, centre) / radius) : wind.qi;
        if (!(weight > 0)) continue;
        count++;
        total += weight;
        u += weight * wind.u;
        v += weight * wind.v;
        qi += weight * wind.qi;
        error += weight * (wind.error ?? NaN);
      }
    }
    if (count === 0) return undefined;
    const mean = { ...windVector({ u: u / total, v: v / total }), qi: qi / total, count };
    return Number.isNaN(error) ? mean : { ...mean, error: error / total };
  }

  return {
    heights: Array.from(layers.keys(), (layer) => layer * step),
    mean: (height, place) => meanAt(height, place && pointOf(...place)),
  };
}

function northing({ point }: Sample): number {
  return point[2];
}

/** In metres from the Earth's centre. */
export function pointOf(longitude: number, latitude: number): Point {
  const ring = EARTH_RADIUS * Math.cos(radians(latitude));
  const up = EARTH_RADIUS * Math.sin(radians(latitude));
  return [ring * Math.cos(radians(longitude)), ring * Math.sin(radians(longitude)), up];
}

function chord(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** Cressman's weight at a share of the radius of influence: 1 at the centre, and 0 from the radius outward. */
export function cressman(share: number): number {
  return Math.max(0, (1 - share * share) / (1 + share * share));
}
