import type { LngLat, Map as MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import type { QvapLayer } from '../qvap-layer.js';
import type { SweepLayer } from '../sweep-layer.js';
import { SPEED_UNITS } from '../units.js';
import { Control, simulatedBadge, type ControlOptions } from './control.js';
import { element } from './dom.js';
import { formatElevation, formatHeight, formatNumber } from './format.js';

export interface ReadoutControlOptions extends ControlOptions {
  layer: QvapLayer | SweepLayer;
}

interface Reading {
  headline: string;
  rows: [name: string, value: string | false][];
  height: number;
  radar?: string;
  elevation?: number;
}

const COMPASS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');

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
  protected build(box: HTMLElement, map: MapLibreMap): () => void {
    const canvas = map.getCanvas();
    const cursor = map.getCanvasContainer().appendChild(element('div', { className: 'qvap-cursor' }));
    let place: LngLat | undefined;
    let by: 'pointer' | 'tap' | 'keyboard' | undefined;
    box.ariaAtomic = 'true';

    // A screen reader hears what the user asked for, but not every place that is passed or frame that plays.
    const update = (isAsked = false): void => {
      if (by === 'keyboard') place = map.getCenter();
      box.ariaLive = isAsked ? 'polite' : 'off';
      box.replaceChildren(...this.describe(place));
      cursor.hidden = !place || by === 'pointer';
      const point = place && map.project(place);
      if (point) cursor.style.translate = `${point.x}px ${point.y}px`;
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

  private describe(place?: LngLat): (Node | string)[] {
    const { layer } = this.options;
    if (!place) return ['Point or tap for values'];
    const reading = 'queryWind' in layer ? windReading(layer, place) : gateReading(layer, place);
    if (!reading) return ['No data here'];
    const { headline, rows, height, radar, elevation } = reading;
    const all: Reading['rows'] = [
      ...rows,
      ['Height', `${formatHeight(height)} MSL`],
      ['Radar', elevation !== undefined && `${radar}, ${formatElevation(elevation)}`],
    ];
    const cells = all.flatMap(([name, value]) => (value ? [element('dt', {}, name), element('dd', {}, value)] : []));
    return [
      element('div', { className: 'qvap-title' }, headline, ...simulatedBadge(layer.getRadars())),
      element('dl', {}, ...cells),
    ];
  }
}

function windReading(layer: QvapLayer, place: LngLat): Reading | undefined {
  const wind = layer.queryWind(place);
  if (!wind) return undefined;
  const { units } = layer.getOptions();
  const speed = (value: number): string => `${formatNumber(value * SPEED_UNITS[units], 1)} ${units}`;
  const factors = [wind.f1, wind.f2, wind.f3].map((factor) => (factor === undefined ? '–' : formatNumber(factor, 2)));
  const rows: Reading['rows'] = [
    ['From', `${Math.round(wind.direction) || 360}° ${COMPASS[Math.round(wind.direction / 22.5) % 16]}`],
    ['QI', formatNumber(wind.qi, 2)],
    ['F1 F2 F3', wind.f1 !== undefined && factors.join(' ')],
    ['Error', wind.error !== undefined && `± ${speed(wind.error)}`],
  ];
  return { ...wind, headline: speed(wind.speed), rows };
}

function gateReading(layer: SweepLayer, place: LngLat): Reading | undefined {
  const gate = layer.queryGate(place);
  if (!gate) return undefined;
  const { unit, label } = layer.getColorScale();
  const { units } = layer.getOptions();
  const value = gate.value * (unit === units ? SPEED_UNITS[units] : 1);
  return { ...gate, headline: `${formatNumber(value, unit ? 1 : 2)} ${unit}`, rows: [['Field', label]] };
}
