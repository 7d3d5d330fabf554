import type { LngLat, Map as MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import { shownUnit, type Quantity } from '../colors.js';
import type { Phrase, Words } from '../locale/words.js';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import type { SpeedUnit } from '../units.js';
import { Control, titleOf, type ControlOptions } from './control.js';
import { placeCursor } from './cursor.js';
import { element } from './dom.js';

/** The options of a `ReadoutControl`. */
export interface ReadoutControlOptions extends ControlOptions {
  /** The layer that it reads. */
  layer: QvapLayer | SweepLayer;
}

interface Reading {
  headline: string;
  rows: [name: Phrase, value: string | false | undefined][];
  uncertain?: boolean;
  stale?: boolean;
  height: number;
  radar?: string;
  elevation?: number;
}

/**
 * The wind or gate under the pointer, at a tap, or at the map's centre while the keyboard moves the map.
 *
 * @example
 * map.addControl(new ReadoutControl({ layer: winds }));
 */
export class ReadoutControl extends Control {
  constructor(private readonly options: ReadoutControlOptions) {
    super({ className: 'qvap-readout', label: 'Readout', position: 'bottom-right' }, options.layer, options);
  }

  /** @internal */
  protected build(box: HTMLElement, words: Words, map: MapLibreMap): () => void {
    const canvas = map.getCanvas();
    const cursor = placeCursor(map, 'qvap-cursor');
    let place: LngLat | undefined;
    let by: 'pointer' | 'tap' | 'keyboard' | undefined;
    box.ariaAtomic = 'true';

    // A screen reader hears what the user asked for, but not every place that is passed or frame that plays.
    const update = (isAsked = false): void => {
      if (by === 'keyboard') place = map.getCenter();
      box.ariaLive = isAsked ? 'polite' : 'off';
      box.replaceChildren(...this.describe(words, place));
      cursor.moveTo(by === 'pointer' ? undefined : place);
    };
    const readAt = (how: typeof by, lngLat?: LngLat): void => {
      [by, place] = [how, lngLat];
      update(how === 'tap' || how === 'keyboard');
    };
    const subscriptions = [
      map.on('mousemove', (event: MapMouseEvent) => readAt('pointer', event.lngLat)),
      map.on('click', (event: MapMouseEvent) => readAt('tap', event.lngLat)),
      map.on('mouseout', () => by === 'pointer' && readAt(undefined)),
      map.on('move', () => place && update()),
      map.on('moveend', () => place && update(by === 'keyboard')),
    ];
    // The release of Tab arrives at the element that it has moved to.
    const onKey = ({ key }: KeyboardEvent): void => void (/^(Tab|Arrow|[-+=])/.test(key) && readAt('keyboard'));
    canvas.addEventListener('keyup', onKey);
    this.whenRemoved(() => {
      for (const subscription of subscriptions) subscription.unsubscribe();
      canvas.removeEventListener('keyup', onKey);
      cursor.remove();
    });
    return () => update();
  }

  private describe(words: Words, place?: LngLat): (Node | string)[] {
    const { layer } = this.options;
    if (!place) return [words.text('Readout.Hint')];
    const reading = 'queryWind' in layer ? windReading(layer, place, words) : gateReading(layer, place, words);
    if (!reading) return [words.text('NoData')];
    const { headline, rows, height, radar, elevation, uncertain, stale } = reading;
    const all: Reading['rows'] = [
      ...rows,
      ['Height', words.text('Readout.AboveSea', { height: words.height(height) })],
      ['Readout.Radar', elevation !== undefined && `${radar}, ${words.elevation(elevation)}`],
    ];
    const cells = all.flatMap(([name, value]) =>
      value ? [element('dt', {}, words.text(name)), element('dd', {}, value)] : [],
    );
    const badges = [layer.showsDraft() && 'Draft', stale && 'Stale', uncertain && 'Uncertain'] as const;
    return [titleOf(words, headline, layer.getRadars(), ...badges), element('dl', {}, ...cells)];
  }
}

function valueText(quantity: Quantity, value: number, units: SpeedUnit, words: Words): string {
  const [unit, factor] = shownUnit(quantity, units);
  return words.amount(value * factor, unit, unit ? 1 : 2);
}

function windReading(layer: QvapLayer, place: LngLat, words: Words): Reading | undefined {
  const wind = layer.queryWind(place);
  if (!wind) return undefined;
  const { units } = layer.getOptions();
  const text = (name: keyof typeof wind & Quantity): string | false =>
    wind[name] !== undefined && valueText(name, wind[name], units, words);
  const relative = wind.stormRelative;
  const rows: Reading['rows'] = [
    ['Readout.From', words.direction(wind.direction)],
    ['Readout.Error', text('error') && `± ${text('error')}`],
    ['Qi', text('qi')],
    ['Readout.Factors', text('f1') && [text('f1'), text('f2'), text('f3') || '–'].join(' ')],
    ['StormRelative', relative && `${words.speed(relative.speed, units)}, ${words.direction(relative.direction)}`],
    ['Field.divergence', text('divergence')],
    ['Field.vorticity', text('vorticity')],
  ];
  return { ...wind, headline: words.speed(wind.speed, units), rows };
}

function gateReading(layer: SweepLayer, place: LngLat, words: Words): Reading | undefined {
  const gate = layer.queryGate(place);
  if (!gate) return undefined;
  const { field, units } = layer.getOptions();
  const rows: Reading['rows'] = [['Readout.Field', words.text(`Field.${field}`)]];
  return { ...gate, headline: valueText(field, gate.value, units, words), rows };
}
