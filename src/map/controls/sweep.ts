import type { Map as MapLibreMap } from 'maplibre-gl';
import type { RadarSummary } from '../../worker/protocol.js';
import type { WindDisplayOptions } from '../options.js';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import { Control, type ControlOptions } from './control.js';
import { element } from './dom.js';
import { formatElevation, formatHeight, formatNumber } from './format.js';

export interface SweepControlOptions extends ControlOptions {
  layer: QvapLayer | SweepLayer;
  /** Whether it starts folded to one line. By default it does on a map under 600 pixels wide. */
  collapsed?: boolean;
}

const FIRST_SLICE_HEIGHT = 1500;

/**
 * Picks a sweep or all of them; for a wind layer also a slice at a height, and the least QI to show.
 *
 * @example
 * map.addControl(new SweepControl({ layer: winds }));
 */
export class SweepControl extends Control {
  constructor(private readonly options: SweepControlOptions) {
    super({ className: 'qvap-sweep', label: 'Sweep picker', position: 'top-left' }, options.layer, options);
  }

  /** @internal */
  protected build(box: HTMLElement, map: MapLibreMap): () => void {
    const { layer, collapsed = map.getContainer().clientWidth < 600 } = this.options;
    const winds = 'setMinQi' in layer ? layer : undefined;
    const folded = element('span');
    const summary = element('summary', {}, element('b', {}, winds ? 'Sweep and quality' : 'Sweep'), folded);
    const select = element('select', { ariaLabel: 'Sweep' });
    const height = slider('Height', { max: '12000', step: '250' }, formatHeight);
    const quality = slider('Least QI', { max: '1', step: '0.05' }, (qi) => formatNumber(qi, 2));
    box.append(element('details', { open: !collapsed }, summary, select, height.row, quality.row));

    select.onchange = () => {
      const sweep = select.value === 'all' ? 'all' : +select.value;
      if (select.value === 'slice') winds?.setOptions({ height: FIRST_SLICE_HEIGHT });
      else if (winds) winds.setSweep(sweep);
      else layer.setOptions({ sweep });
    };
    // A slice costs the worker time, so it waits for the end of a drag. A threshold is free.
    height.input.onchange = () => winds?.setOptions({ height: +height.input.value });
    quality.input.oninput = () => winds?.setMinQi(+quality.input.value);

    let listed = '';
    return () => {
      const shown: Partial<WindDisplayOptions> = layer.getOptions();
      const names = sweepNames(layer.getRadars().filter((_, index) => index === (shown.radar ?? index)));
      const choices = [
        ...Object.entries(names),
        ['all', 'All sweeps'],
        ...(winds ? [['slice', 'Slice at a height']] : []),
      ];
      // Rebuilding would close the list under a user while a time loop plays.
      if (listed !== `${choices}`) select.replaceChildren(...choices.map(([value, name]) => new Option(name, value)));
      listed = `${choices}`;
      const sweep = typeof shown.sweep === 'number' ? Math.min(shown.sweep, names.length - 1) : shown.sweep;
      select.value = shown.height === undefined ? `${sweep}` : 'slice';
      height.show(shown.height);
      quality.show(shown.minQi);
      const what = shown.height === undefined ? select.selectedOptions[0]?.text : formatHeight(shown.height);
      folded.textContent = `${what ?? 'Sweeps'}${shown.minQi ? `, QI ≥ ${formatNumber(shown.minQi, 2)}` : ''}`;
    };
  }
}

/** One for each index, with every radar's elevation there. */
function sweepNames(radars: RadarSummary[]): string[] {
  if (radars.length === 0) return ['No radar yet'];
  const count = Math.max(...radars.map(({ sweeps }) => sweeps.length));
  return Array.from({ length: count }, (_, index) => {
    const angles = radars.map(({ sweeps }) => formatElevation((sweeps[index] ?? sweeps.at(-1)).elevation));
    return `Sweep ${index + 1}: ${[...new Set(angles)].join(' / ')}`;
  });
}

/** It hides while it has no value. */
function slider(
  label: string,
  limits: { max: string; step: string },
  format: (value: number) => string,
): { row: HTMLElement; input: HTMLInputElement; show(value?: number): void } {
  const input = element('input', { type: 'range', ariaLabel: label, ...limits });
  const text = element('b');
  const row = element('label', {}, label, text, input);
  const describe = (value: number): void => void (text.textContent = input.ariaValueText = format(value));
  input.addEventListener('input', () => describe(+input.value));
  let last: number | undefined;
  const show = (value?: number): void => {
    row.hidden = value === undefined;
    if (value === undefined || value === last) return; // Not under a finger that is dragging it.
    input.value = `${(last = value)}`;
    describe(value);
  };
  return { row, input, show };
}
