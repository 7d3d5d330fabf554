import type { RadarWarning } from '../radar/warnings.js';
import type { WindMethod, Winds } from '../wind/winds.js';

/** Of the names, meanings and layout of GeoJSON, CSV and CfRadial exports. Adding a field does not raise it. */
const EXPORT_VERSION = 2;

/** How an export's winds were made. */
export interface Provenance {
  formatVersion: number;
  method: WindMethod;
  /** True when any of the winds rests on data that no radar measured. */
  simulated: boolean;
  /** The options used, defaults included. */
  options: object;
  warnings: string[];
  /** The same warnings in the same order, each with its code and its radar's name. */
  warningDetails: Omit<RadarWarning, 'radar'>[];
}

export function provenanceOf(winds: Winds, exportOptions?: object): Provenance {
  return {
    formatVersion: EXPORT_VERSION,
    method: winds.method,
    simulated: winds.volumes.some(({ simulated }) => simulated),
    options: { ...winds.options, ...exportOptions },
    warnings: winds.warnings,
    warningDetails: winds.warningDetails.map(({ code, message, radarName }) => ({ code, message, radarName })),
  };
}

/** The codes of the warnings that concern a volume's winds, between spaces. An analysis mixes all its volumes. */
export function warningCodes({ method, warningDetails }: Winds, volume: number): string {
  return codesOf(warningDetails.filter(({ radar = volume }) => method === 'analysis' || radar === volume));
}

export function codesOf(warnings: RadarWarning[]): string {
  return [...new Set(warnings.map(({ code }) => code))].join(' ');
}

/** Whether a volume's winds rest on simulated data. */
export function isSimulated(winds: Winds, volume: number): boolean {
  const sources = winds.method === 'analysis' ? winds.volumes : [winds.volumes[volume]];
  return sources.some(({ simulated }) => simulated);
}
