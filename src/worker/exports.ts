// The winds of a scene as a file. This part loads on demand.
import { windsToCsv } from '../export/csv.js';
import { windsToGeoJson } from '../export/geojson.js';
import { QvapError } from '../radar/errors.js';
import type { ExportFormat, ExportRequest } from './protocol.js';
import { positionOf, type Scene } from './scene.js';

export async function exportOf(scene: Scene, format: ExportFormat, options: ExportRequest): Promise<Blob> {
  if (format === 'csv') return new Blob([windsToCsv(await scene.allWinds(false), options)], { type: 'text/csv' });
  if (format === 'geojson') {
    const collection = windsToGeoJson(await scene.allWinds(false), options);
    return new Blob([JSON.stringify(collection)], { type: 'application/geo+json' });
  }
  if (format === 'netcdf') {
    const winds = await scene.allWinds(true);
    const volume = options.radar === undefined ? 0 : positionOf(scene.summary, options.radar);
    const { windsToCfRadial } = await import('../export/cfradial.js');
    const bytes = await windsToCfRadial(winds, { volume, minQi: options.minQi });
    return new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/x-netcdf' });
  }
  throw new QvapError('invalid-input', `the format must be geojson, csv or netcdf, not ${format}`);
}
