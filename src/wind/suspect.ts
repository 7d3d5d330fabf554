// Gates that are not wind are retrieved apart from the rest, so they spoil no other vector. They still get vectors of
// their own, with a low QI.
import type { Volume } from '../radar/volume.js';
import { countGates, type Assessment } from '../trust/assess.js';
import type { SweepWinds, Wind, WindLookup } from './winds.js';

/** The most QI that a vector from suspect gates has. */
const SUSPECT_QI = 0.1;
/** Its least error, in m/s: about the airspeed of a songbird. */
const SUSPECT_ERROR = 12;
/** The fields that it keeps. Its divergence and vorticity would mean nothing. */
const COPIED = ['u', 'v', 'f1', 'f2', 'f3'] as const;

/** Adds the vectors of each radar's suspect gates to the winds of the trusted ones. `retrieve` gives one radar's. */
export async function withSuspectWinds(
  trusted: WindLookup,
  assessments: Assessment[],
  retrieve: (volume: Volume) => Promise<WindLookup>,
): Promise<WindLookup> {
  const suspects = new Map<number, WindLookup>();
  for (const [radar, { suspect }] of assessments.entries()) if (suspect) suspects.set(radar, await retrieve(suspect));
  if (suspects.size === 0) return trusted;

  // A radar that has no trusted gates has been warned of already, with the true cause.
  const emptied = [...suspects.keys()].filter((radar) => countGates(assessments[radar].trusted) === 0);
  const merged = assessments.map((): SweepWinds[] => []);
  return {
    warnings: trusted.warnings?.filter(({ radar = 0 }) => !emptied.includes(radar)),
    at(longitude, latitude, height) {
      const wind = trusted.at(longitude, latitude, height);
      if (wind) return wind;
      for (const [radar, suspect] of suspects) {
        const found = suspect.at(longitude, latitude, height);
        if (found) return doubted(found, assessments[radar]);
      }
      return undefined;
    },
    onSweep(radar, sweep) {
      const suspect = suspects.get(radar);
      if (!suspect) return trusted.onSweep(radar, sweep);
      return (merged[radar][sweep] ??= merge(
        trusted.onSweep(radar, sweep),
        suspect.onSweep(0, sweep),
        assessments[radar],
      ));
    },
  };
}

function suspectError(u: number, v: number, stated: number | undefined, { mayBeReversed }: Assessment): number {
  const squaredBias = Math.max(SUSPECT_ERROR ** 2, mayBeReversed ? 4 * (u * u + v * v) : 0);
  return Math.sqrt((stated || 0) ** 2 + squaredBias);
}

/** The same vector, with the QI and the error that it deserves. */
function doubted(wind: Wind, assessment: Assessment): Wind {
  const copied = Object.fromEntries(COPIED.filter((name) => name in wind).map((name) => [name, wind[name]]));
  const { u, v, qi, error } = wind;
  return { ...copied, u, v, qi: Math.min(qi, SUSPECT_QI), error: suspectError(u, v, error, assessment) };
}

function merge(trusted: SweepWinds, suspect: SweepWinds, assessment: Assessment): SweepWinds {
  const { u, v } = suspect;
  const qi = trusted.qi.slice();
  const error = trusted.error?.slice() ?? new Float32Array(u.length).fill(NaN);
  for (let at = 0; at < u.length; at++) {
    if (Number.isNaN(u[at])) continue;
    qi[at] = Math.min(suspect.qi[at], SUSPECT_QI);
    error[at] = suspectError(u[at], v[at], suspect.error?.[at], assessment);
  }
  const merged = { ...trusted, qi, error };
  for (const name of COPIED) {
    const [own, other] = [trusted[name], suspect[name]];
    if (own && other) merged[name] = own.map((value, at) => (Number.isNaN(u[at]) ? value : other[at]));
  }
  return merged;
}
