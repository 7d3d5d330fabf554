import type { ProfileLevel, WindProfile } from '../../../verify/profile.js';
import type { Words } from '../../locale/words.js';
import { SPEED_UNITS, type SpeedUnit } from '../../units.js';
import { svgElement } from '../dom.js';
import { strokeOf } from './levels.js';

/** In CSS pixels. */
const HEIGHT = 180;
const MARGIN = 16;
const AXIS_WIDTH = 18;
const COLUMN_WIDTH = 34;
const ROW_HEIGHT = 11;
const STAFF = 20;

/** A barb whose staff points up from the origin, with its feathers on the right. */
export function barbPath(knots: number): string {
  const fives = Math.round(knots / 5);
  if (fives === 0) return 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0';
  let path = `M0 0V${-STAFF}`;
  // Alone, half a feather stands in from the end, so that it is not taken for a whole one.
  let y = fives === 1 ? 3 - STAFF : -STAFF;
  for (let left = fives; left > 0 && y < 0;) {
    const [mark, worth, room] = left >= 10 ? ['h8l-8 4z', 10, 6] : left >= 2 ? ['l8-3', 2, 3] : ['l4-1.5', 1, 3];
    path += `M0 ${y}${mark}`;
    left -= worth;
    y += room;
  }
  return path;
}

/** Barbs by height, in a column for each time. `shown` is the time on the map. */
export function barbChart(
  profiles: WindProfile[],
  shown: WindProfile,
  isSouth: boolean,
  units: SpeedUnit,
  words: Words,
): SVGElement {
  const heights = profiles.flatMap(({ levels }) => levels.map(({ height }) => height));
  const topKm = Math.max(1, Math.ceil(Math.max(...heights) / 1000));
  const isLoop = profiles.length > 1;
  const columnWidth = isLoop ? COLUMN_WIDTH : 2 * COLUMN_WIDTH;
  const width = AXIS_WIDTH + profiles.length * columnWidth;
  const yOf = (height: number): number => HEIGHT - MARGIN - ((HEIGHT - 2 * MARGIN) * height) / (1000 * topKm);
  const plot = svgElement('svg', { width, height: HEIGHT, class: 'qvap-barbs' });
  for (let km = 0; km <= topKm; km += Math.ceil(topKm / 8)) {
    const y = yOf(1000 * km);
    plot.append(
      svgElement('path', { class: 'qvap-grid', d: `M${AXIS_WIDTH} ${y}H${width}` }),
      svgElement('text', { x: AXIS_WIDTH - 4, y: y + 3, 'text-anchor': 'end' }, `${km}`),
    );
  }

  // Every column keeps the same heights, so that a row reads as a change in time.
  const stride = 250 * Math.ceil(ROW_HEIGHT / (yOf(0) - yOf(250)));
  const barb = (level: ProfileLevel, x: number): SVGElement => {
    const { height, speed, direction } = level;
    const knots = speed * SPEED_UNITS.kt;
    const isCalm = knots < 2.5;
    // Feathers point to low pressure, which changes sides at the equator.
    const transform = `translate(${x} ${yOf(height)}) rotate(${direction}) scale(${isSouth ? -1 : 1} 1) translate(0 ${isCalm ? 0 : STAFF / 2})`;
    const reading = `${words.height(height)}: ${words.direction(direction)}, ${words.speed(speed, units)}`;
    const looks = { ...strokeOf(level), fill: isCalm ? 'none' : 'currentColor', 'stroke-width': 1.2 };
    return svgElement(
      'path',
      { d: barbPath(knots), transform, role: 'img', ...looks },
      svgElement('title', {}, reading),
    );
  };
  profiles.forEach((profile, column) => {
    const x = AXIS_WIDTH + (column + 0.5) * columnWidth;
    const rowOf = (level?: ProfileLevel): number => Math.floor((level?.height ?? NaN) / stride);
    const lowestOfRows = profile.levels.filter((level, index, all) => rowOf(level) !== rowOf(all[index - 1]));
    plot.append(...lowestOfRows.map((level) => barb(level, x)));
    if (!isLoop) return;
    const clock = new Date(profile.time).toJSON().slice(11, 16);
    plot.append(
      svgElement(
        'text',
        { x, y: HEIGHT - 2, 'text-anchor': 'middle', class: profile === shown ? 'qvap-level' : '' },
        clock,
      ),
    );
  });
  return plot;
}
