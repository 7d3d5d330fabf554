import type { Map as MapLibreMap } from 'maplibre-gl';
import { wrap360 } from '../../radar/angles.js';
import type { RadarSummary } from '../../worker/protocol.js';
import type { Words } from '../locale/words.js';
import type { WindDisplayOptions } from '../options.js';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import { Control, type ControlOptions } from './control.js';
import { element } from './dom.js';

/** The options of a `SweepControl`. */
export interface SweepControlOptions extends ControlOptions {
  /** The layer that it sets. */
  layer: QvapLayer | SweepLayer;
  /** Whether it starts folded to one line. By default it does on a map under 600 pixels wide. */
  collapsed?: boolean;
}

const FIRST_SLICE_HEIGHT = 1500;

/**
 * Picks a sweep or all of them; for a wind layer also a constant height, the minimum QI, masks and a storm motion.
 *
 * @example
 * map.addControl(new SweepControl({ layer: winds }));
 */
export class SweepControl extends Control {
  constructor(private readonly options: SweepControlOptions) {
    super({ className: 'qvap-sweep', label: 'Sweep.Picker', position: 'top-left' }, options.layer, options);
  }

  /** @internal */
  protected build(box: HTMLElement, words: Words, map: MapLibreMap): () => void {
    const { layer, collapsed = map.getContainer().clientWidth < 600 } = this.options;
    const winds = 'setMinQi' in layer ? layer : undefined;
    const folded = element('span');
    const summary = element('summary', {}, element('b', {}, words.text(winds ? 'Sweep.AndQuality' : 'Sweep')), folded);
    const select = element('select', { ariaLabel: words.text('Sweep') });
    const height = slider(words.text('Height'), { max: '12000', step: '250' }, (metres) => words.height(metres));
    const quality = slider(words.text('Sweep.MinQi'), { max: '1', step: '0.05' }, (qi) => words.number(qi, 2));
    const switches = winds && windSwitches(winds, words);
    box.append(
      element('details', { open: !collapsed }, summary, select, height.row, quality.row, ...(switches?.rows ?? [])),
    );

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
      const names = sweepNames(
        layer.getRadars().filter(({ index }) => index === (shown.radar ?? index)),
        words,
      );
      const choices = [
        ...Object.entries(names),
        ['all', words.text('Sweep.All')],
        ...(winds ? [['slice', words.text('Sweep.Slice')]] : []),
      ];
      // Rebuilding would close the list under a user while a time loop plays.
      if (listed !== `${choices}`) select.replaceChildren(...choices.map(([value, name]) => new Option(name, value)));
      listed = `${choices}`;
      const sweep = typeof shown.sweep === 'number' ? Math.min(shown.sweep, names.length - 1) : shown.sweep;
      select.value = shown.height === undefined ? `${sweep}` : 'slice';
      height.show(shown.height);
      quality.show(shown.minQi);
      switches?.update();
      const what = shown.height === undefined ? select.selectedOptions[0]?.text : words.height(shown.height);
      const threshold = shown.minQi ? `, ${words.text('Qi')} ≥ ${words.number(shown.minQi, 2)}` : '';
      folded.textContent = (what ?? words.text('Sweep.Several')) + threshold;
    };
  }
}

/** The boxes that switch masks and the storm-relative view, with the sliders of the storm's motion. */
function windSwitches(layer: QvapLayer, words: Words): { rows: HTMLElement[]; update(): void } {
  const [masks, storm] = [0, 1].map(() => element('input', { type: 'checkbox' }));
  const direction = slider(words.text('Sweep.StormDirection'), { max: '360', step: '5' }, (from) =>
    words.direction(from),
  );
  const speed = slider(words.text('Sweep.StormSpeed'), { max: '40', step: '0.5' }, (value) =>
    words.speed(value, layer.getOptions().units),
  );
  let chosenMasks: WindDisplayOptions['masks'] = true;
  masks.onchange = () => layer.setOptions({ masks: masks.checked && chosenMasks });
  storm.onchange = () => layer.setOptions({ stormMotion: storm.checked ? layer.medianWind() : undefined });
  direction.input.oninput = speed.input.oninput = () =>
    layer.setOptions({ stormMotion: { direction: +direction.input.value, speed: +speed.input.value } });

  const labels = [
    element('label', {}, masks, words.text('Sweep.Masks')),
    element('label', {}, storm, words.text('StormRelative')),
  ];
  const update = (): void => {
    const { masks: shown, stormMotion } = layer.getOptions();
    masks.checked = layer.drawsMasks();
    if (masks.checked) chosenMasks = shown;
    else if (shown === 'auto') chosenMasks = true;
    storm.checked = !!stormMotion;
    direction.show(stormMotion && wrap360(stormMotion.direction));
    speed.show(stormMotion?.speed);
  };
  return { rows: [element('div', { className: 'qvap-switches' }, ...labels), direction.row, speed.row], update };
}

/** One for each index, with the radars' elevations there. */
function sweepNames(radars: RadarSummary[], words: Words): string[] {
  if (radars.length === 0) return [words.text('Sweep.NoRadar')];
  const count = Math.max(...radars.map(({ sweeps }) => sweeps.length));
  return Array.from({ length: count }, (_, index) => {
    const angles = radars.map(({ sweeps }) => (sweeps[index] ?? sweeps.at(-1)).elevation);
    const each = [...new Set(angles.map((angle) => words.elevation(angle)))];
    const span = [Math.min(...angles), Math.max(...angles)].map((angle) => words.elevation(angle)).join('–');
    return words.text('Sweep.One', { number: index + 1, elevations: each.length > 3 ? span : each.join(' / ') });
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
    if (value === undefined) return;
    // A finger may be dragging it while a loop plays.
    if (value !== last) input.value = `${(last = value)}`;
    describe(input.matches(':active') ? +input.value : value);
  };
  return { row, input, show };
}
