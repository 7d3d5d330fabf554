import type { ColorScale } from '../colors.js';
import type { MaskKeyEntry } from '../mask-overlay.js';
import type { WindDisplayOptions } from '../options.js';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import { SPEED_UNITS, type SpeedUnit } from '../units.js';
import { Control, simulatedBadge, type ControlOptions } from './control.js';
import { element, icon } from './dom.js';
import { formatNumber } from './format.js';

export interface LegendControlOptions extends ControlOptions {
  layer: QvapLayer | SweepLayer;
}

const KEY_SPEEDS: Record<SpeedUnit, number[]> = {
  'm/s': [5, 15, 30],
  kt: [10, 30, 60],
  'km/h': [20, 50, 100],
  mph: [10, 30, 60],
};
const MASK_NAMES: Record<string, string> = {
  overlap: 'Overlap of radars',
  'overlap-3d': 'Beams at matching heights',
  'dual-doppler': 'Dual-Doppler lobes',
  blockage: 'Hidden by terrain',
};
const BARBS = { 5: 'M1 13h26M22 13l2-6', 10: 'M1 13h26l4-12', 50: 'M1 13h26V1l-6 12M26 4v9l-3-1z' };

/**
 * What a layer's colours and symbols mean. It follows the layer's options, and marks simulated data.
 *
 * @example
 * map.addControl(new LegendControl({ layer: winds }));
 */
export class LegendControl extends Control {
  constructor(private readonly options: LegendControlOptions) {
    super({ className: 'qvap-legend', label: 'Legend', position: 'bottom-left' }, options.layer, options);
  }

  /** @internal */
  protected build(box: HTMLElement): () => void {
    const { layer } = this.options;
    return () => {
      const scale = layer.getColorScale();
      const display = layer.getOptions();
      const title = element('span', {}, scale.unit ? `${scale.label} (${scale.unit})` : scale.label);
      box.replaceChildren(
        element('div', { className: 'qvap-title' }, title, ...simulatedBadge(layer.getRadars())),
        colorBar(scale),
        ...('symbol' in display && display.symbol !== 'particles' ? [symbolKey(display)] : []),
        ...('maskKey' in layer ? layer.maskKey().map(maskSample) : []),
      );
    };
  }
}

function colorBar({ colors, range: [low, high] }: ColorScale): HTMLElement {
  const bar = element('div', { className: 'qvap-ramp' });
  bar.style.backgroundImage = `linear-gradient(to right, ${colors})`;
  // Round steps of 1, 2 or 5, and no more than 7 ticks.
  const power = Math.floor(Math.log10((high - low) / 6));
  const step = 10 ** power * ([1, 2, 5].find((size) => (high - low) / (size * 10 ** power) < 6.5) ?? 10);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  for (let count = Math.ceil(low / step - 1e-6); count <= high / step + 1e-6; count++) {
    const tick = bar.appendChild(element('span', {}, formatNumber(count * step, count && digits)));
    tick.style.left = `${(100 * (count * step - low)) / (high - low)}%`;
  }
  return bar;
}

function symbolKey({ symbol, spacing, units }: WindDisplayOptions): HTMLElement {
  const isBarbs = symbol === 'barbs';
  const samples = isBarbs
    ? Object.entries(BARBS).map(([knots, path]) => [icon(path, 32, 15), knots])
    : KEY_SPEEDS[units].map((speed) => [arrow(speed / SPEED_UNITS[units], spacing), `${speed}`]);
  samples[2][1] += ` ${isBarbs ? 'kt' : units}`;
  return element('div', { className: 'qvap-key' }, ...samples.map((sample) => element('span', {}, ...sample)));
}

function maskSample({ kind, color }: MaskKeyEntry): HTMLElement {
  const swatch = element('i');
  swatch.style.color = color;
  return element('div', { className: 'qvap-mask' }, swatch, MASK_NAMES[kind]);
}

/** As long as arrow.vertex.glsl draws it. */
function arrow(speed: number, spacing: number): SVGSVGElement {
  const length = spacing * (0.14 + (1.1 * speed) / (speed + 16));
  return icon(`M0 7H${length - 1}m-5-4l5 4-5 4`, Math.ceil(length), 14);
}
