import type { ExportFormat, QvapLayer, RadarSummary } from 'maplibre-qvap';
import { element } from './dom.js';
import { hideProgress, showError, showProgress } from './status.js';

const FORMATS: [ExportFormat, name: string, extension: string][] = [
  ['netcdf', 'netCDF', 'nc'],
  ['geojson', 'GeoJSON', 'geojson'],
  ['csv', 'CSV', 'csv'],
];

export function downloadButtons(winds: QvapLayer): HTMLElement[] {
  const buttons = FORMATS.map(([format, name, extension]) =>
    element('button', { onclick: () => download(winds, format, extension).then(hideProgress, showError) }, name),
  );
  const about = 'netCDF holds every gate. GeoJSON and CSV hold a wind every 2 km that meets the minimum QI.';
  return [element('div', { className: 'buttons' }, ...buttons), element('small', {}, about)];
}

async function download(winds: QvapLayer, format: ExportFormat, extension: string): Promise<void> {
  const source = winds.getSource();
  const radars = source.getRadars();
  showProgress('Writing');
  if (format !== 'netcdf') {
    return save(await source.export(format, { minQi: winds.getOptions().minQi }), radars, extension);
  }
  for (const radar of radars) save(await source.export(format, { radar: radar.index }), [radar], extension);
}

function save(blob: Blob, radars: RadarSummary[], extension: string): void {
  const time = new Date(radars[0].time).toISOString().slice(0, 16).replace(/[-:]/g, '');
  const kind = radars.some(({ simulated }) => simulated) ? 'simulated-winds' : 'winds';
  const name = [kind, ...radars.slice(0, 4).map(({ site }) => site.name), `${time}Z`].join('-');
  const href = URL.createObjectURL(blob);
  element('a', { href, download: `${name.replace(/[^\p{L}\p{N}]+/gu, '-')}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
