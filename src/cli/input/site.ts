// `--site`: which radar it places, and whether the place is likely.
import { hasPosition, isSameSite } from '../../formats/volume/group.js';
import { locator } from '../../geo/locate.js';
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { figure, placeText, warn } from '../output/terminal.js';

interface Placeable {
  name: string;
  stated: Partial<Site>;
  site?: Site;
}

/** In metres. A position that a file has rounded, or a mast left out of its altitude, is off by less. */
const FAR = { across: 5000, up: 500 };

/** Gives `site` to the only radar there is, or to the only one without a position. An empty name keeps the radar's. */
export function withSite<Each extends Placeable>(volumes: Each[], site: Site): Each[] {
  if (volumes.length === 0) return [];
  const isOneRadar = (list: Each[]): boolean => list.every(({ stated }) => isSameSite(stated, list[0].stated));
  const chosen = isOneRadar(volumes) ? volumes : volumes.filter(({ stated }) => !hasPosition(stated));
  if (chosen.length === 0 || !isOneRadar(chosen)) {
    throw new QvapError('invalid-input', '--site gives the position of one radar, and these files are from several');
  }
  warn(doubts(chosen[0], site));
  const placed = new Set(chosen);
  return volumes.map((each) => {
    const name = site.name || each.name;
    return placed.has(each) ? { ...each, name, site: { ...site, name } } : each;
  });
}

function doubts({ name, stated }: Placeable, site: Site): string[] {
  if (!hasPosition(stated)) return [];
  const { longitude, latitude, altitude = NaN } = stated;
  const locate = locator({ name, longitude, latitude, altitude });
  const { distance } = locate(site.longitude, site.latitude);
  if (distance > FAR.across) {
    const move = `from ${placeText(longitude, latitude)} in its file to ${placeText(site.longitude, site.latitude)}`;
    const isSwapped = locate(site.latitude, site.longitude).distance < distance / 10;
    const hint = isSwapped ? '; give the longitude first' : '';
    return [`the site given moves ${name} by ${figure(distance / 1000)} km, ${move}${hint}`];
  }
  if (!(Math.abs(site.altitude - altitude) > FAR.up)) return [];
  return [
    `the site given moves ${name} from a height of ${figure(altitude)} m in its file to ${figure(site.altitude)} m`,
  ];
}
