import type { RadarWarning, WarningCode } from '../../radar/warnings.js';
import type { RadarSummary } from '../../worker/protocol.js';
import { colorScale, QUANTITIES, type ColorScale } from '../colors.js';
import type { Words } from '../locale/words.js';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import { SPEED_UNITS, type SpeedUnit } from '../units.js';
import { Control, titleOf, type ControlOptions } from './control.js';
import { element, icon } from './dom.js';

/** The options of a `LegendControl`. */
export interface LegendControlOptions extends ControlOptions {
  /** The layer that it explains. */
  layer: QvapLayer | SweepLayer;
  /** Whether it lists the layer's warnings; true by default. Switch it off only if your page shows them itself. */
  warnings?: boolean;
}

type Row = HTMLElement | false | undefined;

const KEY_SPEEDS: Record<SpeedUnit, number[]> = {
  'm/s': [5, 15, 30],
  kt: [10, 30, 60],
  'km/h': [20, 50, 100],
  mph: [10, 30, 60],
};
const BARBS = { 5: 'M1 13h26M22 13l2-6', 10: 'M1 13h26l4-12', 50: 'M1 13h26V1l-6 12M26 4v9l-3-1z' };
/** These say that winds on the map may be wrong, so they are listed first. */
const GRAVE: WarningCode[] = ['sign-reversed', 'radar-fault', 'birds', 'qvap-unreliable', 'nyquist-wrong'];
/** In ms. Files older than this are a case from the archive, whose age says nothing. */
const RECENT = 6 * 3_600_000;
const AGE_TICK = 20_000;

/**
 * What a layer's colours and symbols mean, the time of its data, and its warnings. It follows the layer's options.
 *
 * @example
 * map.addControl(new LegendControl({ layer: winds }));
 */
export class LegendControl extends Control {
  constructor(private readonly options: LegendControlOptions) {
    super({ className: 'qvap-legend', label: 'Legend', position: 'bottom-left' }, options.layer, options);
  }

  /** @internal */
  protected build(box: HTMLElement, words: Words): () => void {
    const { layer, warnings = true } = this.options;
    const key = box.appendChild(element('div'));
    const showWarnings = warningList(box, words);
    const update = (): void => {
      const rows = [
        ...scaleRows(layer, words),
        ...('queryWind' in layer ? windRows(layer, words) : []),
        layer.showsDraft() && note(words.text('Legend.Draft')),
        ...timeRows(layer.getRadars(), !!layer.getSource().scene?.published, words),
      ];
      key.replaceChildren(...rows.filter((row) => !!row));
      showWarnings(warnings ? layer.getWarnings() : []);
    };
    // Data grow old also when nothing arrives.
    const timer = setInterval(update, AGE_TICK);
    this.whenRemoved(() => clearInterval(timer));
    return update;
  }
}

function note(...children: (Node | string)[]): HTMLElement {
  return element('div', { className: 'qvap-note' }, ...children);
}

function alert(text: string): HTMLElement {
  return element('div', { className: 'qvap-alert' }, text);
}

function scaleRows(layer: QvapLayer | SweepLayer, words: Words): Row[] {
  const coloring = layer.coloring();
  const scale = colorScale(coloring, layer.getOptions().units, words);
  const { ends } = QUANTITIES[coloring.quantity];
  const title = scale.unit ? `${scale.label} (${words.unit(scale.unit)})` : scale.label;
  return [
    titleOf(words, title, layer.getRadars(), layer.showsDraft() && 'Draft'),
    colorBar(scale, words),
    ends && element('div', { className: 'qvap-ends' }, ...words.list(ends).map((end) => element('span', {}, end))),
    ['divergence', 'vorticity'].includes(coloring.quantity) && note(words.text('Legend.Significant')),
  ];
}

function colorBar({ colors, range: [low, high] }: ColorScale, words: Words): HTMLElement {
  const bar = element('div', { className: 'qvap-ramp' });
  bar.style.backgroundImage = `linear-gradient(to right, ${colors})`;
  // Round steps of 1, 2 or 5, and no more than 7 ticks.
  const power = Math.floor(Math.log10((high - low) / 6));
  const step = 10 ** power * ([1, 2, 5].find((size) => (high - low) / (size * 10 ** power) < 6.5) ?? 10);
  const digits = Math.max(0, -Math.floor(Math.log10(step)));
  for (let count = Math.ceil(low / step - 1e-6); count <= high / step + 1e-6; count++) {
    const tick = bar.appendChild(element('span', {}, words.number(count * step, count && digits)));
    tick.style.left = `${(100 * (count * step - low)) / (high - low)}%`;
  }
  return bar;
}

function windRows(layer: QvapLayer, words: Words): Row[] {
  const { symbol, spacing, units, stormMotion } = layer.getOptions();
  const isBarbs = symbol === 'barbs';
  const samples = isBarbs
    ? Object.entries(BARBS).map(([knots, path]) => [icon(path, 32, 15), knots])
    : KEY_SPEEDS[units].map((speed) => [arrow(speed / SPEED_UNITS[units], spacing), `${speed}`]);
  samples[2][1] += ` ${words.unit(isBarbs ? 'kt' : units)}`;
  const motion = stormMotion && {
    direction: Math.round(stormMotion.direction),
    speed: words.speed(stormMotion.speed, units),
  };
  return [
    motion && alert(words.text('Legend.StormRelative', motion)),
    symbol !== 'particles' &&
      element('div', { className: 'qvap-key' }, ...samples.map((sample) => element('span', {}, ...sample))),
    isBarbs && units !== 'kt' && note(words.text('Legend.Barbs', { speed: words.speed(10 / SPEED_UNITS.kt, units) })),
    note(
      icon({ arrows: 'M1 6h12m-4-3l4 3-4 3', barbs: 'M0 9h12l2-7', particles: 'M1 6h13' }[symbol], 16, 12),
      words.text('Uncertain'),
    ),
    ...layer.maskKey().map(({ kind, color }) => {
      const swatch = element('i');
      swatch.style.color = color;
      return element('div', { className: 'qvap-mask' }, swatch, words.text(`Mask.${kind}`));
    }),
  ];
}

/** The time of the newest scan with its age, and how many radars have fallen behind. */
function timeRows(radars: RadarSummary[], isPublished: boolean, words: Words): Row[] {
  if (radars.length === 0) return [];
  const newest = Math.max(...radars.map(({ time }) => time));
  const age = Date.now() - newest;
  const when = `${words.time('Date', newest)} ${words.time('Clock', newest)}`;
  const isLive = isPublished || Math.abs(age) < RECENT;
  const count = radars.filter(({ stale }) => stale).length;
  return [
    note(isLive ? `${when}, ${words.text('Legend.Age', { age: words.duration(age) })}` : when),
    count > 0 && alert(words.text('Legend.Stale', { count, total: radars.length })),
  ];
}

/** Open until the visitor folds it. It is rebuilt only for other warnings, so it keeps its place while a loop plays. */
function warningList(box: HTMLElement, words: Words): (warnings: RadarWarning[]) => void {
  const [summary, list] = [element('summary'), element('ul', { tabIndex: 0, ariaLive: 'polite' })];
  const details = box.appendChild(element('details', { className: 'qvap-warnings', open: true }, summary, list));
  const rank = ({ code }: RadarWarning): number => +!GRAVE.includes(code);
  return (warnings) => {
    const texts = [...new Set(warnings.toSorted((a, b) => rank(a) - rank(b)).map((warning) => words.warning(warning)))];
    details.hidden = texts.length === 0;
    if (list.textContent === texts.join('')) return;
    summary.textContent = words.text('Legend.Warnings', { count: texts.length });
    list.replaceChildren(...texts.map((text) => element('li', {}, text)));
  };
}

/** As long as arrow.vertex.glsl draws it. */
function arrow(speed: number, spacing: number): SVGSVGElement {
  const length = spacing * (0.14 + (1.1 * speed) / (speed + 16));
  return icon(`M0 7H${length - 1}m-5-4l5 4-5 4`, Math.ceil(length), 14);
}
