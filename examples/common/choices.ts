// Choices that several pages offer.
import type { IControl, Map } from 'maplibre-gl';
import {
  LegendControl,
  ProfileControl,
  SweepLayer,
  type QvapLayer,
  type QvapSource,
  type SweepDisplayOptions,
  type SweepField,
} from 'maplibre-qvap';
import { checkbox, field, select } from './fields.js';
import { legendContainer } from './map.js';

const SYMBOLS = { arrows: 'Arrows', barbs: 'Barbs', particles: 'Particles' };
const COLORS = { qi: 'Quality index', speed: 'Speed', height: 'Height', error: 'Estimated error' };
const UNITS = { 'm/s': 'm/s', kt: 'Knots', 'km/h': 'km/h', mph: 'mph' };
const METHODS = { qvap: 'QVAP, checked', profile: 'Profile (by height)', analysis: 'Analysis (all radars)' };
const FIELDS = {
  none: 'Nothing',
  reflectivity: 'Reflectivity',
  velocity: 'Velocity, cleaned',
  'raw-velocity': 'Velocity, as measured',
  'spectrum-width': 'Spectrum width',
  speed: 'Wind speed',
  divergence: 'Divergence (analysis)',
  vorticity: 'Vorticity (analysis)',
  qi: 'Quality index',
  f1: 'F1 (QVAP)',
  f2: 'F2 (QVAP)',
  f3: 'F3 (QVAP)',
  error: 'Estimated error',
};

/** The usual rainbow would hide green and yellow vectors. */
const QUIET_RAIN: Partial<SweepDisplayOptions> = {
  colors: ['#a9c4e422', '#a9c4e466', '#6f9bdbaa', '#3f62cf', '#8a3fc4', '#e0409a', '#ff5a4d'],
  colorRange: [0, 60],
};

export function windChoices(winds: QvapLayer): HTMLElement[] {
  const symbol = select(SYMBOLS, (symbol) => winds.setOptions({ symbol }));
  const colorBy = select(COLORS, (colorBy) => winds.setOptions({ colorBy }));
  const units = select(UNITS, (units) => winds.setOptions({ units }));
  ({ symbol: symbol.value, colorBy: colorBy.value, units: units.value } = winds.getOptions());
  return [field('Symbol', symbol), field('Colour by', colorBy), field('Units', units)];
}

export function methodChoice(source: QvapSource): HTMLElement {
  const method = select(METHODS, (method) => source.setOptions({ method }));
  // A remedy, another choice or a failure may have changed it.
  const follow = (): void => void (method.value = source.getOptions().method ?? 'qvap');
  source.on('error', follow).on('change', follow);
  follow();
  return field('Method', method);
}

/** Draws the gates of the winds' sweep under them, with a legend of their own. A slice has no gates. */
export function gateChoice(
  map: Map,
  winds: QvapLayer,
  first: SweepField | 'none' = 'none',
  offered?: SweepField[],
): HTMLElement {
  const gates = new SweepLayer({ id: 'gates', source: winds.getSource(), opacity: 0.55 });
  const legend: IControl = new LegendControl({ layer: gates, warnings: false, container: legendContainer() });
  const names = Object.entries(FIELDS).filter(
    ([name]) => name === 'none' || (offered?.includes(name as SweepField) ?? true),
  );
  const choice = select(Object.fromEntries(names), (name) => {
    const source = winds.getSource();
    const needsAnalysis = (name === 'divergence' || name === 'vorticity') && source.getOptions().method !== 'analysis';
    if (needsAnalysis) void source.setOptions({ method: 'analysis' });
    update();
  });
  function update(): void {
    const { sweep, height, units } = winds.getOptions();
    const isWanted = choice.value !== 'none' && height === undefined;
    const { colors, colorRange } = choice.value === 'reflectivity' ? QUIET_RAIN : {};
    if (isWanted) gates.setOptions({ field: choice.value as SweepField, sweep, units, colors, colorRange });
    if (isWanted === map.hasControl(legend)) return;
    // Under the names of towns, and so under the masks and their labels too.
    if (isWanted) map.addLayer(gates, 'towns').addControl(legend);
    else map.removeLayer(gates.id).removeControl(legend);
  }
  choice.value = first;
  winds.on('change', update);
  return field('Field below', choice);
}

export function profileChoice(map: Map, winds: QvapLayer): HTMLElement {
  let profile: ProfileControl | undefined;
  return checkbox('Wind profile where you click', false, (isOn) => {
    if (profile) map.removeControl(profile);
    profile = isOn ? new ProfileControl({ source: winds.getSource(), units: winds.getOptions().units }) : undefined;
    if (profile) map.addControl(profile.setPlace(map.getCenter()));
  });
}
