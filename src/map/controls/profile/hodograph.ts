import type { ProfileLevel } from '../../../verify/profile.js';
import type { Words } from '../../locale/words.js';
import { SPEED_UNITS, type SpeedUnit } from '../../units.js';
import { svgElement } from '../dom.js';
import { isDoubtful, strokeOf } from './levels.js';

/** In CSS pixels. */
const SIZE = 180;
const MARGIN = 16;
const LABEL_ROOM = 20;
const RING_STEPS = [2, 5, 10, 20, 50, 100, 200];
/** The plot spans at least so many m/s, or noise in a calm would look like shear. */
const SMALLEST_SPAN = 10;
/** In metres. The line breaks between levels that are further apart. */
const WIDEST_GAP = 600;

/** The tips of the wind vectors, joined by height. The scale holds all of `scaleSetters`, so it rests during a loop. */
export function hodograph(
  levels: ProfileLevel[],
  scaleSetters: ProfileLevel[],
  units: SpeedUnit,
  words: Words,
): SVGElement {
  const good = scaleSetters.filter((level) => !isDoubtful(level));
  const [[west, east], [south, north]] = (['u', 'v'] as const)
    .map((name) => [0, ...(good.length > 0 ? good : scaleSetters).map((level) => level[name])])
    .map((values) => [Math.min(...values), Math.max(...values)]);
  const span = Math.max(east - west, north - south, SMALLEST_SPAN);
  const scale = (SIZE - 2 * MARGIN) / span;
  const placeOf = ({ u, v }: { u: number; v: number }): [number, number] => [
    SIZE / 2 + scale * (u - (west + east) / 2),
    SIZE / 2 - scale * (v - (south + north) / 2),
  ];
  const [cx, cy] = placeOf({ u: 0, v: 0 });
  const plot = svgElement('svg', { width: SIZE, height: SIZE, role: 'img', class: 'qvap-hodograph' });
  plot.ariaLabel = words.text('Profile.Hodograph', { unit: words.unit(units) });
  plot.append(svgElement('path', { class: 'qvap-grid', d: `M0 ${cy}H${SIZE}M${cx} 0V${SIZE}` }));

  const step = RING_STEPS.find((each) => 5 * each >= span * SPEED_UNITS[units]) ?? 500;
  for (let ring = 1; ring <= 8; ring++) {
    const r = (scale * ring * step) / SPEED_UNITS[units];
    plot.append(svgElement('circle', { class: 'qvap-grid', cx, cy, r }));
    const x = cx < SIZE / 2 ? cx + r : cx - r;
    if (x > 8 && x < SIZE - 8)
      plot.append(svgElement('text', { x, y: cy + 11, 'text-anchor': 'middle' }, `${ring * step}`));
  }

  const labelled: [number, number][] = [];
  levels.forEach((level, index) => {
    const [x, y] = placeOf(level);
    const below = levels[index - 1];
    if (below && level.height - below.height <= WIDEST_GAP) {
      const stroke = strokeOf(isDoubtful(below) ? below : level);
      plot.append(svgElement('path', { d: `M${placeOf(below)}L${x},${y}`, 'stroke-width': 2, ...stroke }));
    }
    plot.append(svgElement('circle', { cx: x, cy: y, r: 1, ...strokeOf(level) }));
    const isMarked = index === 0 || index === levels.length - 1 || level.height % 1000 === 0;
    if (
      !isMarked ||
      labelled.some(([atX, atY]) => Math.abs(atX - x) < 2 * LABEL_ROOM && Math.abs(atY - y) < LABEL_ROOM)
    )
      return;
    labelled.push([x, y]);
    const text = words.amount(level.height / 1000, 'km', level.height % 1000 && 1);
    plot.append(
      svgElement('circle', { cx: x, cy: y, r: 2.5, ...strokeOf(level) }),
      svgElement(
        'text',
        { x: Math.min(SIZE - LABEL_ROOM, Math.max(LABEL_ROOM, x)), y: y - 6, class: 'qvap-level' },
        text,
      ),
    );
  });
  plot.append(...plot.querySelectorAll('.qvap-level')); // Over the line.
  return plot;
}
