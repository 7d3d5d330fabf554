// Labels are drawn into icons. Text in a style needs glyphs from a server, which the map may not have.
import type { Feature, FeatureCollection, Point } from 'geojson';
import type { Map as MapLibreMap } from 'maplibre-gl';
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

  /** Gives the masks with the name of an image as the `label` of each site and ring. */
  label(masks: FeatureCollection): FeatureCollection {
    const isDark = hasDarkScheme(this.map.getContainer());
    const unused = new Set(this.added);
    const sites = masks.features.filter(({ properties }) => properties?.kind === 'site');
    const features = masks.features.map((feature) => {
      const { kind, radars, range } = feature.properties ?? {};
      if (kind !== 'site' && kind !== 'ring') return feature;
      const text = kind === 'site' ? radars[0] : this.words.amount(range / 1000, 'km', range % 1000 && 1);
      const label = [this.prefix, isDark, kind, text].join(' ');
      if (!this.map.hasImage(label)) {
        this.map.addImage(label, textImage(text, kind === 'site', isDark), { pixelRatio: SHARPNESS });
      }
      this.added.add(label);
      unused.delete(label);
      const isNorth = kind === 'site' && isNorthOfNearest(feature, sites);
      return { ...feature, properties: { ...feature.properties, label, isNorth } };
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

function isNorthOfNearest(site: Feature, sites: Feature[]): boolean {
  const [x, y] = (site.geometry as Point).coordinates;
  let [nearest, isNorth] = [Infinity, false];
  for (const other of sites) {
    const [otherX, otherY] = (other.geometry as Point).coordinates;
    const apart = Math.hypot(otherX - x, otherY - y);
    // Of two sites at one latitude, the eastern one counts as the northern.
    if (other !== site && apart < nearest) [nearest, isNorth] = [apart, (y - otherY || x - otherX) > 0];
  }
  return isNorth;
}

/** As the controls decide it. */
function hasDarkScheme(element: HTMLElement): boolean {
  const { colorScheme } = getComputedStyle(element);
  if (!colorScheme.includes('dark')) return false;
  return !colorScheme.includes('light') || matchMedia('(prefers-color-scheme: dark)').matches;
}

function textImage(text: string, isName: boolean, isDark: boolean): ImageData {
  const shown = text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text;
  const context = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!context) return new ImageData(1, 1);
  const font = `${isName ? 600 : 400} ${SHARPNESS * (isName ? 12 : 10)}px system-ui, sans-serif`;
  context.font = font;
  const [width, height] = [Math.ceil(context.measureText(shown).width) + 4 * SHARPNESS, 18 * SHARPNESS];
  Object.assign(context.canvas, { width, height }); // This also resets the font.
  const [ink, faintInk, halo] = isDark ? ['#e8edf4', '#a0adbf', '#171d27'] : ['#17202c', '#566273', '#fff'];
  const looks = { font, textAlign: 'center', textBaseline: 'middle', lineJoin: 'round', lineWidth: 3 * SHARPNESS };
  Object.assign(context, looks, { fillStyle: isName ? ink : faintInk, strokeStyle: halo });
  context.strokeText(shown, width / 2, height / 2);
  context.fillText(shown, width / 2, height / 2);
  return context.getImageData(0, 0, width, height);
}
