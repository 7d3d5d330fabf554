import * as Plot from '@observablehq/plot';
import { QvapLayer } from 'maplibre-qvap';
import { PLOT_STYLE } from '../common/plots.js';
import type { Cell, Replay } from './replay.worker.js';

const { colors } = new QvapLayer().getColorScale();
const QI_SCALE: Plot.ScaleOptions = {
  type: 'linear',
  domain: [0, 1],
  range: colors,
  label: "The paper's QI (eq. 10), unchecked",
};
const AXIS = { domain: [-116, 116], ticks: [-100, -50, 0, 50, 100], labelAnchor: 'center', labelArrow: false } as const;
/** Kilometres between arrows. */
const SPACING = 14;

export function ringFigure(ring: Replay['ring'], width: number): Element {
  return Plot.plot({
    width,
    height: 220,
    marginBottom: 34,
    marginLeft: 32,
    style: PLOT_STYLE,
    grid: true,
    x: {
      domain: [0, 360],
      ticks: [0, 90, 180, 270, 360],
      label: 'Azimuth (°)',
      labelAnchor: 'center',
      labelArrow: false,
    },
    y: { nice: true, label: 'm/s', labelArrow: false },
    marks: [
      Plot.line(ring, { x: 'azimuth', y: 'measured', strokeWidth: 0.8, strokeOpacity: 0.6 }),
      Plot.line(ring, { x: 'azimuth', y: 'filtered', stroke: 'var(--accent)', strokeWidth: 2.5 }),
    ],
  });
}

/** Arrows around the radar; with `hasQuality`, over their QI. */
export function flowFigure(cells: Cell[], width: number, hasQuality: boolean): Element {
  const place = { x: 'x', y: 'y' };
  const longest = width / 15;
  const arrows = Plot.vector(
    cells.filter(({ x, y }) => x % SPACING === 0 && y % SPACING === 0),
    {
      ...place,
      length: ({ u, v }: Cell) => longest * (1 - 14 / (14 + Math.hypot(u, v))) * 1.25,
      rotate: ({ u, v }: Cell) => (Math.atan2(u, v) * 180) / Math.PI,
      stroke: hasQuality ? '#10151d' : 'var(--text)',
      strokeWidth: 1.2,
    },
  );
  const grid = { x1: -113, x2: 113, y1: -113, y2: 113, width: 113, height: 113 };
  return Plot.plot({
    width,
    height: width - 8,
    margin: 4,
    marginLeft: 44,
    marginBottom: 36,
    style: PLOT_STYLE,
    x: { ...AXIS, label: 'East of the radar (km)' },
    y: { ...AXIS, label: 'North (km)' },
    length: { type: 'identity' },
    color: QI_SCALE,
    marks: [
      Plot.frame({ stroke: 'var(--line)' }),
      hasQuality ? Plot.raster(cells, { ...place, ...grid, fill: 'qi', fillOpacity: 0.85 }) : null,
      arrows,
      Plot.dot([[0, 0]], { r: 4, fill: '#d6363c', stroke: '#fff' }),
    ],
  });
}

export function qualityLegend(): Element {
  return Plot.legend({ color: QI_SCALE, width: 280, marginLeft: 4, marginRight: 8, style: PLOT_STYLE });
}
