// The paper's Figs. 10 and 11: a radar's winds by height, beside an aircraft's.
import * as Plot from '@observablehq/plot';
import type { QvapSource, RadarSummary, SourceProfileOptions } from 'maplibre-qvap';
import { simulateAircraft, type WindProfile } from 'maplibre-qvap/core';
import { byId, element, signed } from '../common/dom.js';
import { field, select } from '../common/fields.js';
import { onWidth, PLOT_STYLE } from '../common/plots.js';
import { clearError, showError, warningList } from '../common/status.js';

const HEIGHT_UNITS = { '': 'As headed', m: 'Metres', ft: 'Feet', km: 'Kilometres' };
const SPEED_UNITS = { '': 'As headed', 'm/s': 'm/s', kt: 'Knots', 'km/h': 'km/h', mph: 'mph' };

export interface ProfileView {
  showRadar(radar: RadarSummary): Promise<void>;
  showAircraft(file: File): Promise<void>;
}

export function createProfile(source: QvapSource): ProfileView {
  const [plots, notes] = [element('div', { className: 'plots' }), element('div', { className: 'notes' })];
  const [heightUnit, speedUnit] = [select(HEIGHT_UNITS, readAgain), select(SPEED_UNITS, readAgain)];
  const units = element(
    'div',
    { className: 'notes', hidden: true },
    field('CSV heights', heightUnit),
    field('CSV speeds', speedUnit),
  );
  byId('profile').append(plots, notes, units);
  let requests = 0;
  let chosen: RadarSummary | undefined;
  let file: File | undefined;
  let shown: WindProfile | undefined;

  function draw(): void {
    const width = plots.clientWidth;
    if (shown) plots.replaceChildren(plot(shown, 'direction', 0.55 * width), plot(shown, 'speed', 0.45 * width));
  }
  onWidth(plots, draw);

  async function refresh(): Promise<void> {
    if (!chosen) return;
    const request = ++requests;
    const { site, simulated, index: radar } = chosen;
    const aircraft = file ?? (simulated ? simulateAircraft({ flow: 'warm-front' }) : undefined);
    const stated = { heightUnit: heightUnit.value || undefined, speedUnit: speedUnit.value || undefined };
    try {
      // A CSV that cannot be read leaves the radar's own profile.
      const profile = await source
        .getProfile({ radar, aircraft, ...(stated as SourceProfileOptions) })
        .catch((error: unknown) => {
          if (request === requests) showError(error);
          return source.getProfile({ radar });
        });
      if (request !== requests) return;
      shown = profile;
      notes.replaceChildren(...describe(withoutRepeats(profile), site.name, file?.name ?? 'Simulated aircraft'));
      draw();
    } catch (error) {
      if (request === requests) showError(error);
    }
  }

  /** The side panel already lists the source's warnings. */
  function withoutRepeats(profile: WindProfile): WindProfile {
    const listed = source.getWarnings().map(({ message }) => message);
    return { ...profile, warnings: profile.warnings.filter((warning) => !listed.includes(warning)) };
  }

  function readAgain(): Promise<void> {
    clearError();
    return refresh();
  }

  return {
    showRadar(radar) {
      chosen = radar;
      return refresh();
    },
    showAircraft(picked) {
      file = picked;
      units.hidden = false;
      return readAgain();
    },
  };
}

function plot({ levels, reports }: WindProfile, name: 'direction' | 'speed', width: number): Element {
  const isFirst = name === 'direction';
  const place = { x: name, y: ({ height }: { height: number }): number => height / 1000 };
  return Plot.plot({
    width,
    height: 176,
    marginLeft: isFirst ? 24 : 10,
    marginTop: 22,
    marginRight: 16,
    marginBottom: 32,
    style: PLOT_STYLE,
    grid: true,
    ariaLabel: `Wind ${name} by height`,
    x: isFirst
      ? { domain: [0, 360], ticks: [0, 90, 180, 270, 360], label: 'From (°)', labelAnchor: 'center', labelArrow: false }
      : { zero: true, nice: true, ticks: 4, label: 'Speed (m/s)', labelAnchor: 'center', labelArrow: false },
    y: { zero: true, nice: true, ticks: 5, label: 'Height (km MSL)', labelArrow: false, axis: isFirst ? 'left' : null },
    marks: [
      Plot.dot(reports, { ...place, r: 2.6, stroke: 'var(--aircraft)', strokeWidth: 1.2 }),
      Plot.dot(levels, { ...place, r: 2.4, fill: 'var(--accent)' }),
    ],
  });
}

function describe({ reports, scores, simulated, warnings }: WindProfile, radar: string, aircraft: string): Node[] {
  const key = element(
    'div',
    {},
    element('span', { className: 'dot' }, simulated ? `${radar}, simulated` : radar),
    reports.length > 0 && element('span', { className: 'dot aircraft' }, aircraft),
  );
  const figures = ({ bias, rmse }: { bias: number; rmse: number }, unit: string): string =>
    Number.isNaN(bias) ? 'too calm' : `bias ${signed(bias)}${unit}, RMSE ${rmse.toFixed(1)}${unit}`;
  const text = scores
    ? `Over ${scores.count} reports, speed: ${figures(scores.speed, ' m/s')}; direction: ${figures(scores.direction, '°')}.`
    : "Drop a sounding or an aircraft's CSV to compare.";
  return [key, element('small', {}, text), warningList(warnings)];
}
