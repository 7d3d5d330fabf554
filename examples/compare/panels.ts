// Six maps that move together and share one retrieval: each radar's winds, and the four panels of Fig. 12.
import type { Map } from 'maplibre-gl';
import {
  LegendControl,
  QvapLayer,
  SweepLayer,
  syncMaps,
  type QvapSource,
  type RadarSummary,
  type WindDisplayOptions,
} from 'maplibre-qvap';
import { byId, signed } from '../common/dom.js';
import { createMap, labelSites } from '../common/map.js';

export interface PanelChoice {
  /** The radar whose radial velocities judge, and the one whose winds are judged. */
  observer: number;
  judged: number;
  sweep: number;
  masks: WindDisplayOptions['masks'];
}

const FIELDS = ['observed', 'projected', 'r', 'projected-qi'] as const;

export async function createPanels(source: QvapSource): Promise<{ map: Map; show(choice: PanelChoice): void }> {
  const winds = ['first', 'second'].map((id, radar) => new QvapLayer({ id, source, radar, spacing: 20 }));
  const gates = FIELDS.map((field) => new SweepLayer({ id: field, source, field, radar: 0, opacity: 1 }));
  const layers = [...winds, ...gates];
  // On a phone the maps fill the page, which must still scroll.
  const cooperativeGestures = matchMedia('(max-width: 760px)').matches;
  const maps = await Promise.all(layers.map(({ id }) => createMap({ container: id, cooperativeGestures })));
  layers.forEach((layer, index) => {
    maps[index].addLayer(layer).addControl(new LegendControl({ layer, container: byId(`${layer.id}-legend`) }));
    if (layer instanceof QvapLayer) labelSites(maps[index], source);
  });
  syncMaps(...maps);

  let fitted = '';
  function show({ observer, judged, sweep, masks }: PanelChoice): void {
    const pair = [judged, observer].map((index) => source.getRadars()[index]);
    const [windsOf, seenBy] = pair.map(({ site }) => site.name);
    winds[0].setOptions({ radar: judged, sweep, masks });
    winds[1].setOptions({ radar: observer, sweep, masks });
    for (const layer of gates) layer.setOptions({ radar: observer, against: judged, sweep });
    const whose = source.getOptions().method === 'analysis' ? 'Joint analysis on the sweep of' : 'Winds of';
    const captions = [
      ...pair.map(
        ({ site, sweeps }) => `${whose} ${site.name}, ${signed((sweeps[sweep] ?? sweeps.at(-1)).elevation)}°`,
      ),
      `(a) Observed by ${seenBy}`,
      `(b) Projected from ${windsOf}`,
      '(c) Their agreement',
      '(d) Quality of (b)',
    ];
    layers.forEach(({ id }, index) => (byId(`${id}-caption`).textContent = captions[index]));
    const bounds = sharedBounds(pair);
    if (fitted !== `${bounds}`) maps[2].fitBounds(bounds, { padding: 6, animate: false });
    fitted = `${bounds}`;
  }
  return { map: maps[0], show };
}

/** The box that both radars cover, or else the one around both. */
function sharedBounds([{ bounds: a }, { bounds: b }]: RadarSummary[]): RadarSummary['bounds'] {
  const shift = 360 * Math.round((a[0] - b[0]) / 360);
  const box = (low: typeof Math.min, high: typeof Math.min): RadarSummary['bounds'] => [
    low(a[0], b[0] + shift),
    low(a[1], b[1]),
    high(a[2], b[2] + shift),
    high(a[3], b[3]),
  ];
  const both = box(Math.max, Math.min);
  return both[0] < both[2] && both[1] < both[3] ? both : box(Math.min, Math.max);
}
