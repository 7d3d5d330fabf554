// Six maps that move together and share one retrieval: each radar's winds, and the four panels of Fig. 12.
import type { Geometry, Position } from 'geojson';
import { LngLatBounds, type Map } from 'maplibre-gl';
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
import { addScaleAndCredits, createMap, IS_PHONE } from '../common/map.js';

export interface PanelChoice {
  /** The radar whose radial velocities judge, and the one whose winds are judged. */
  observer: RadarSummary;
  judged: RadarSummary;
  sweep: number;
  masks: WindDisplayOptions['masks'];
}

const FIELDS = ['observed', 'projected', 'r', 'projected-qi'] as const;

export async function createPanels(source: QvapSource): Promise<{ map: Map; show(choice: PanelChoice): void }> {
  const winds = ['first', 'second'].map((id, radar) => new QvapLayer({ id, source, radar, spacing: 18, masks: false }));
  const gates = FIELDS.map((field) => new SweepLayer({ id: field, source, field, radar: 0, opacity: 1 }));
  const layers = [...winds, ...gates];
  // On a phone the maps fill the page, which must still scroll.
  const maps = await Promise.all(layers.map(({ id }) => createMap({ container: id, cooperativeGestures: IS_PHONE })));
  layers.forEach((layer, index) => {
    maps[index]
      .addLayer(layer)
      .addControl(new LegendControl({ layer, warnings: false, container: byId(`${layer.id}-legend`) }));
  });
  addScaleAndCredits(maps[1]);
  syncMaps(...maps);

  function show({ observer, judged, sweep, masks }: PanelChoice): void {
    const pair = [judged, observer];
    const maskRadars = [...new Set(pair.map(({ index }) => index))];
    const [windsOf, seenBy] = pair.map(({ site }) => site.name);
    winds.forEach((layer, side) => layer.setOptions({ radar: pair[side].index, sweep, masks, maskRadars }));
    for (const layer of gates) layer.setOptions({ radar: observer.index, against: judged.index, sweep });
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
    void fit(pair, maskRadars);
  }

  let fitted = '';
  async function fit(pair: RadarSummary[], radars: number[]): Promise<void> {
    const key = JSON.stringify(pair.map(({ bounds }) => bounds).sort());
    if (key === fitted) return;
    fitted = key;
    const masks = await source.getMasks({ kinds: ['overlap'], radars }).catch(() => undefined);
    if (key !== fitted) return;
    const overlap = masks?.features.flatMap(({ geometry }) => cornersOf(geometry)) ?? [];
    const echoes = winds.map((layer, side) => layer.getEchoBounds() ?? pair[side].bounds);
    const corners = overlap.length > 0 ? overlap : echoes.flatMap((bounds) => [bounds.slice(0, 2), bounds.slice(2)]);
    const box = new LngLatBounds();
    // Both sides of 180° go on one copy of the world.
    for (const [x, y] of corners) box.extend([x + 360 * Math.round((pair[0].site.longitude - x) / 360), y]);
    // The smallest map on show decides, at the size that it has now.
    maps[radars.length > 1 ? 2 : 1].resize().fitBounds(box, { padding: 8, animate: false });
  }
  return { map: maps[0], show };
}

function cornersOf(geometry: Geometry): Position[] {
  if (geometry.type === 'Polygon') return geometry.coordinates.flat();
  return geometry.type === 'MultiPolygon' ? geometry.coordinates.flat(2) : [];
}
