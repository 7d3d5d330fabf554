// Labels are drawn into icons. Text in a style needs glyphs from a server, which the map may not have.
import type { Feature, FeatureCollection, MultiLineString, Point, Position } from 'geojson';
import type { Map as MapLibreMap } from 'maplibre-gl';
import { radians } from '../../radar/angles.js';
import type { Words } from '../locale/words.js';

/** Device pixels to each CSS pixel of an icon. */
const SHARPNESS = 2;
const LONGEST_NAME = 32;

/** The names of sites and the distances of rings, as images in a map's style. */
export class MaskLabels {
  private readonly added = new Set<string>();

  constructor(
    private readonly map: MapLibreMap,
    private readonly prefix: string,
    private readonly words: Words,
  ) {}

  /** Gives the masks with a point for each label, whose `label` names an image. */
  label(masks: FeatureCollection): FeatureCollection {
    const style = getComputedStyle(this.map.getContainer());
    const unused = new Set(this.added);
    const sites = masks.features.flatMap(({ geometry }) => (geometry.type === 'Point' ? [geometry.coordinates] : []));
    const features = masks.features.flatMap((feature): Feature[] => {
      const { kind, radars, range } = feature.properties ?? {};
      if (kind !== 'site' && kind !== 'ring') return [feature];
      const text = kind === 'site' ? radars[0] : this.words.amount(range / 1000, 'km', range % 1000 && 1);
      const label = [this.prefix, isDark(style), kind, text].join(' ');
      if (!this.map.hasImage(label)) {
        this.map.addImage(label, textImage(text, kind === 'site', style), { pixelRatio: SHARPNESS });
      }
      this.added.add(label);
      unused.delete(label);
      const { geometry } = feature as Feature<Point | MultiLineString>;
      const properties = { ...feature.properties, label };
      if (geometry.type === 'Point') {
        return [{ ...feature, properties: { ...properties, isNorth: isNorthOfNearest(geometry.coordinates, sites) } }];
      }
      const coordinates = outermost(geometry.coordinates.flat(), sites);
      return [feature, { type: 'Feature', properties, geometry: { type: 'Point', coordinates } }];
    });
    this.remove(unused);
    return { ...masks, features };
  }

  remove(labels = this.added): void {
    for (const label of labels) {
      if (this.map.hasImage(label)) this.map.removeImage(label);
      this.added.delete(label);
    }
  }
}

function isNorthOfNearest([x, y]: Position, sites: Position[]): boolean {
  let [nearest, isNorth] = [Infinity, false];
  for (const [otherX, otherY] of sites) {
    const apart = Math.hypot(otherX - x, otherY - y);
    // Of two sites at one latitude, the eastern one counts as the northern.
    if (apart > 0 && apart < nearest) [nearest, isNorth] = [apart, (y - otherY || x - otherX) > 0];
  }
  return isNorth;
}

/** The point of a ring on the side away from the other radars, where it crosses fewest of their rings; else its top. */
function outermost(ring: Position[], sites: Position[]): Position {
  const mean = (points: Position[], axis: number): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  const [east, north] = sites.length > 1 ? [0, 1].map((axis) => mean(ring, axis) - mean(sites, axis)) : [0, 1];
  const narrowing = Math.cos(radians(ring[0][1])) ** 2;
  const reach = ([x, y]: Position): number => narrowing * east * x + north * y;
  return ring.reduce((best, point) => (reach(point) > reach(best) ? point : best));
}

/** As the controls decide it. */
function isDark({ colorScheme }: CSSStyleDeclaration): boolean {
  if (!colorScheme.includes('dark')) return false;
  return !colorScheme.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches;
}

function textImage(text: string, isName: boolean, style: CSSStyleDeclaration): ImageData {
  const shown = text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text;
  const context = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!context) return new ImageData(1, 1);
  const family = style.getPropertyValue('--qvap-font') || 'system-ui, sans-serif';
  const font = `${isName ? 600 : 400} ${SHARPNESS * (isName ? 12 : 10)}px ${family}`;
  context.font = font;
  const [width, height] = [Math.ceil(context.measureText(shown).width) + 4 * SHARPNESS, 18 * SHARPNESS];
  Object.assign(context.canvas, { width, height }); // This also resets the font.
  const [ink, faintInk, halo] = isDark(style) ? ['#e8edf4', '#a0adbf', '#171d27'] : ['#17202c', '#566273', '#fff'];
  const looks = { font, textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 3 * SHARPNESS };
  Object.assign(context, looks, { fillStyle: isName ? ink : faintInk, strokeStyle: halo });
  context.strokeText(shown, width / 2, height / 2);
  context.fillText(shown, width / 2, height / 2);
  return context.getImageData(0, 0, width, height);
}
