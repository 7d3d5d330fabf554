import { isWanted } from '../../formats/volume/assemble.js';
import { QvapError } from '../../radar/errors.js';
import type { RadarWarning } from '../../radar/warnings.js';
import { checkCorrections } from '../../wind/corrections.js';
import { DEFAULT_MAX_ELEVATION, retrieveWinds, type WindOptions } from '../../wind/retrieve.js';
import type { Winds } from '../../wind/winds.js';
import type { Failure, ReadRadar, Reading } from './read-radars.js';
import type { Retrieved } from './retrieved-scene.js';

/** Counts a radar whose every sweep is too steep for winds among the failures. */
export function withLowSweeps({ radars, failures }: Reading, maxElevation = DEFAULT_MAX_ELEVATION): Reading {
  const lowest = ({ volume }: ReadRadar): number => volume.sweeps[0].elevation;
  const steep = radars.filter((radar) => !isWanted(lowest(radar), { maxElevation }));
  const failureOf = (radar: ReadRadar): Failure => {
    const reason = `no sweep with velocity at or below ${maxElevation}°; the lowest is at ${lowest(radar).toFixed(1)}°`;
    return { index: radar.index, error: new QvapError('no-velocity', reason, radar.volume.site.name) };
  };
  return { radars: radars.filter((radar) => !steep.includes(radar)), failures: [...failures, ...steep.map(failureOf)] };
}

/** `retrieveWinds` for radars that are numbered with gaps, as the `corrections` in the options are. */
export async function retrieveRadars(
  { radars, failures }: Reading,
  options: WindOptions,
  onDraft?: (draft: Retrieved) => Promise<void>,
): Promise<Retrieved> {
  const indices = radars.map(({ index }) => index);
  const warningOf = ({ index, error }: Failure): RadarWarning => {
    const radarName = radars.find((radar) => radar.index === index)?.volume.site.name;
    if (radarName === undefined) return { code: 'radar-failed', message: `Not shown: ${error.message}`, radar: index };
    return { code: 'file', message: `${radarName} lacks a file: ${error.message}`, radar: index, radarName };
  };
  const wrap = (winds: Winds): Retrieved => ({
    winds,
    indices,
    failures: failures.map(warningOf),
    terrain: options.terrain,
  });
  const corrections =
    options.corrections &&
    checkCorrections(options.corrections).flatMap((correction) => {
      if (typeof correction.radar !== 'number') return [correction];
      const radar = indices.indexOf(correction.radar);
      return radar < 0 ? [] : [{ ...correction, radar }];
    });
  const winds = await retrieveWinds(
    radars.map(({ volume }) => volume),
    {
      ...options,
      corrections,
      previous: radars.flatMap(({ previous }) => previous ?? []),
      onDraft: onDraft && ((draft) => onDraft(wrap(draft))),
    },
  );
  return wrap(winds);
}
