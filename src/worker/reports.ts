// What the page asks of a scene besides pictures: profiles and files.
import { windsToCsv } from '../export/csv.js';
import { windsToGeoJson } from '../export/geojson.js';
import type { ExportOptions } from '../export/points.js';
import { QvapError } from '../radar/errors.js';
import type { AircraftCsvOptions, AircraftReport } from '../verify/aircraft/read.js';
import { windProfile, type ProfileOptions, type WindProfile } from '../verify/profile.js';
import { retrieveWinds } from '../wind/retrieve.js';
import { volumeOf } from './comparisons.js';
import { loadAircraftReader, loadCfRadialWriter } from './decoders.js';
import { fetchFiles } from './download.js';
import type { ExportFormat, PostedFile } from './protocol.js';
import type { Scene } from './scene.js';

export interface ProfileRequest extends Omit<ProfileOptions, 'aircraft'>, Omit<AircraftCsvOptions, 'onWarning'> {
  /** Takes the winds of the radar with this index alone. */
  radar?: number;
  aircraft?: AircraftReport[] | PostedFile;
}

export async function profileOf(scene: Scene, { radar, aircraft, ...options }: ProfileRequest): Promise<WindProfile> {
  const warnings: string[] = [];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const reports =
    !aircraft || Array.isArray(aircraft)
      ? aircraft
      : (await loadAircraftReader()).readAircraftCsv((await fetchFiles([aircraft], {}))[0], { ...options, onWarning });
  const winds =
    radar === undefined
      ? scene.winds
      : await retrieveWinds([volumeOf(scene, radar)], { ...scene.winds.options, clean: false });
  const profile = windProfile(winds, { ...options, aircraft: reports });
  return { ...profile, warnings: [...new Set([...warnings, ...scene.winds.warnings, ...profile.warnings])] };
}

export async function exportOf(
  { winds }: Scene,
  format: ExportFormat,
  options: ExportOptions & { radar?: number },
): Promise<Blob> {
  if (format === 'csv') return new Blob([windsToCsv(winds, options)], { type: 'text/csv' });
  if (format === 'geojson') {
    return new Blob([JSON.stringify(windsToGeoJson(winds, options))], { type: 'application/geo+json' });
  }
  if (format === 'netcdf') {
    const { windsToCfRadial } = await loadCfRadialWriter();
    const bytes = await windsToCfRadial(winds, { volume: options.radar ?? 0, minQi: options.minQi });
    return new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/x-netcdf' });
  }
  throw new QvapError('invalid-input', `the format must be geojson, csv or netcdf, not ${format}`);
}
