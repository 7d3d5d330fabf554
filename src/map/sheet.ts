import { beamHeight, groundDistance, slantRange } from '../geo/beam.js';
import { gateFinder, type GateHit } from '../geo/gate-finder.js';
import { locator, type GroundPolar } from '../geo/locate.js';
import { wrap180 } from '../radar/angles.js';
import { farRange } from '../radar/grid.js';
import type { GateSurface, Surface, WindSurface } from '../worker/protocol.js';
import { boxAround, overlapOf, type Box } from './render/mercator.js';

/** A surface from the worker, ready to answer for any place. */
export class PlacedSurface<Data extends Surface = Surface> {
  readonly box: Box;
  /** The ground distance to the last gate. */
  readonly reach: number;
  readonly locate: (longitude: number, latitude: number) => GroundPolar;
  private readonly findGate: (place: GroundPolar) => GateHit | undefined;

  constructor(readonly data: Data) {
    const { site, grid } = data;
    this.reach = groundDistance(site.altitude, grid.elevation, farRange(grid));
    this.box = boxAround(site, this.reach);
    this.locate = locator(site);
    this.findGate = gateFinder(site, grid);
  }

  gateOver(longitude: number, latitude: number): GateHit | undefined {
    const hit = this.findGate(this.locate(longitude, latitude));
    if (hit && this.data.height !== undefined) hit.height = this.data.height;
    return hit;
  }

  /** The height at a ground distance from the radar; level beyond the last gate. */
  heightAt(distance: number): number {
    const { site, grid, height } = this.data;
    const range = slantRange(site.altitude, grid.elevation, Math.min(distance, this.reach));
    return height ?? beamHeight(site.altitude, grid.elevation, range);
  }
}

/** One radar's gates. Where another of the same sheet is nearer, that one's are drawn instead. */
export class PlacedGates extends PlacedSurface<GateSurface> {
  /** The radars that overlap this one, in two groups such that those side by side around it are in different ones. */
  private readonly rivals: [PlacedGates[], PlacedGates[]] = [[], []];

  static sheetOf(surfaces: GateSurface[]): PlacedGates[] {
    const sheet = surfaces.map((surface) => new PlacedGates(surface));
    for (const each of sheet) each.meet(sheet.filter((other) => other !== each && overlapOf(other.box, each.box)));
    return sheet;
  }

  /**
   * For each group of rivals, the metres by which a place lies inside the ground of one; negative on this radar's own.
   * A mesh interpolates the two apart. One number would cut the corners where three radars meet, and leave holes.
   */
  intrusions(longitude: number, latitude: number, distance: number): number[] {
    return this.rivals.map((group) => {
      let most = -this.reach;
      for (const rival of group) {
        most = Math.max(most, Math.min(distance, rival.reach) - rival.locate(longitude, latitude).distance);
      }
      return most;
    });
  }

  /** The nearest first, each rival joins the other group than the one that lies closest to it in azimuth. */
  private meet(rivals: PlacedGates[]): void {
    const seen = rivals.map((rival) => ({
      rival,
      ...this.locate(rival.data.site.longitude, rival.data.site.latitude),
    }));
    const azimuths: number[][] = [[], []];
    for (const { rival, azimuth } of seen.sort((a, b) => a.distance - b.distance)) {
      const [first, second] = azimuths.map((group) =>
        Math.min(...group.map((other) => Math.abs(wrap180(other - azimuth)))),
      );
      azimuths[+(second > first)].push(azimuth);
      this.rivals[+(second > first)].push(rival);
    }
  }
}

/** One sweep of each radar, or one slice: the surfaces that share a lattice of vectors. */
export type Sheet = PlacedSurface<WindSurface>[];

export interface WindHit extends GateHit {
  surface: WindSurface;
}

/** Where radars overlap the lowest beam wins, as in a composite: beams then change over where their heights meet. */
export function windOver(sheet: Sheet, longitude: number, latitude: number, minQi: number): WindHit | undefined {
  let best: WindHit | undefined;
  for (const placed of sheet) {
    const hit = placed.gateOver(longitude, latitude);
    if (!hit || (best && best.height <= hit.height)) continue;
    const index = gateWithWind(placed.data, hit.index);
    if (index < 0 || !(placed.data.fields.qi[index] >= minQi)) continue;
    best = { index, range: hit.range, height: hit.height, surface: placed.data };
  }
  return best;
}

/**
 * The gate itself, or the one before it on the ray if it alone lacks a wind; else −1. Cleaning leaves such pinholes,
 * and through each a stray vector from a higher beam would show.
 */
function gateWithWind({ fields: { u }, grid: { gates } }: WindSurface, index: number): number {
  if (!Number.isNaN(u[index])) return index;
  const gate = index % gates;
  return gate > 0 && gate < gates - 1 && !Number.isNaN(u[index - 1] + u[index + 1]) ? index - 1 : -1;
}
