// What a visitor can do about a warning, in one click.
import type { QvapSource } from 'maplibre-qvap';
import type { RadarWarning } from 'maplibre-qvap/core';

export interface Remedy {
  label: string;
  apply(): void;
}

export function remedyFor(source: QvapSource, { code, radarName }: RadarWarning): Remedy | undefined {
  // Published winds were retrieved elsewhere, and have no radar files to try again with.
  if (source.getFrames().every((radars) => radars.length === 0)) return undefined;
  if (code === 'qvap-unreliable') {
    return { label: 'Use the analysis', apply: () => void source.setOptions({ method: 'analysis' }) };
  }
  if ((code === 'sign-reversed' || code === 'sign-unconfirmed') && radarName !== undefined) {
    return { label: `Reverse the sign of ${radarName}`, apply: () => reverseSign(source, radarName) };
  }
  return undefined;
}

export function isSignReversed(source: QvapSource, name: string): boolean {
  return source.getOptions().corrections?.some(({ radar }) => radar === name) ?? false;
}

/** Or turns it back. By the radar's name, so that it holds for that radar's other files and for no other radar. */
export function reverseSign(source: QvapSource, name: string): void {
  const others = source.getOptions().corrections?.filter(({ radar }) => radar !== name) ?? [];
  const own = isSignReversed(source, name) ? [] : [{ radar: name, reverseSign: true }];
  void source.setOptions({ corrections: [...others, ...own] });
}
