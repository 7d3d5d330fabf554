// The paper's QI cannot see that VAP's assumption has failed: it is high across a front, an isolated cell and the far
// side of a hurricane. A second opinion can.
import { gateRange } from '../../radar/grid.js';
import type { JobOptions, Volume } from '../../radar/volume.js';
import type { RadarWarning } from '../../radar/warnings.js';
import { quickAnalysis } from '../analysis/analysis.js';
import { ERROR, qualityOfError, U, V, type PlacedField } from '../field.js';
import { GateWalk } from '../gate-walk.js';
import { fitsOnPlane } from '../plane.js';
import type { SweepWinds } from '../winds.js';

/** A vector that nothing can check is taken to be off by its own speed and by this much more, in m/s. */
const UNCHECKED_ERROR = 10;
/** A warning is given when the distance from the analysis alone spoils the vectors of this share of the echo. Showers reach 0.18. */
const NOTABLE_FAILURE = 0.25;
/** That share is measured on about this many rays of each sweep. */
const SAMPLED_RAYS = 24;

/** The verdict on one radar's winds. */
export interface Check {
  /** A sweep's winds with their `error`, and a QI that allows for it. */
  checked: (sweep: number) => SweepWinds;
  warning?: RadarWarning;
}

/** Checks the winds of each sweep of a volume against an analysis of that volume, when they are first asked for. */
export async function checkWinds(volume: Volume, winds: SweepWinds[], job: JobOptions): Promise<Check> {
  const analysis = fitsOnPlane(volume) ? await quickAnalysis(volume, job) : undefined;
  const done: SweepWinds[] = [];
  return {
    checked: (sweep) => (done[sweep] ??= checkSweep(winds[sweep], sweep, analysis)),
    warning: analysis ? failureWarning(winds, analysis) : uncheckedWarning(volume, winds),
  };
}

/** The truth lies around the analysis, so a vector's squared error is the analysis's own plus their squared distance. */
function checkSweep(winds: SweepWinds, sweep: number, analysis?: PlacedField): SweepWinds {
  const { u, v } = winds;
  const qi = winds.qi.slice();
  const error = new Float32Array(u.length).fill(NaN);
  if (analysis) {
    for (const walk = new GateWalk(analysis, analysis.volume.sweeps[sweep]); walk.next();) {
      const { index: at, values: second } = walk;
      const squaredDistance = (u[at] - second[U]) ** 2 + (v[at] - second[V]) ** 2;
      error[at] = Math.sqrt(squaredDistance + second[ERROR] ** 2);
      const quality = qualityOfError(error[at], second[U], second[V]);
      if (quality < qi[at]) qi[at] = quality;
    }
  }
  for (let at = 0; at < u.length; at++) {
    if (Number.isNaN(u[at]) || !Number.isNaN(error[at])) continue;
    error[at] = Math.hypot(u[at], v[at], UNCHECKED_ERROR);
    qi[at] = Math.min(qi[at], qualityOfError(error[at]));
  }
  return { ...winds, qi, error };
}

function failureWarning(winds: SweepWinds[], analysis: PlacedField): RadarWarning | undefined {
  let [echo, failed] = [0, 0];
  for (const [index, sweep] of analysis.volume.sweeps.entries()) {
    const { u, v } = winds[index];
    const rayStep = Math.ceil(sweep.azimuths.length / SAMPLED_RAYS);
    for (const walk = new GateWalk(analysis, sweep, rayStep); walk.next();) {
      const { index: at, values: second } = walk;
      const distance = Math.sqrt((u[at] - second[U]) ** 2 + (v[at] - second[V]) ** 2);
      if (Number.isNaN(distance)) continue;
      const area = gateRange(sweep, at % sweep.gates) * sweep.gateSpacing;
      echo += area;
      if (qualityOfError(distance, second[U], second[V]) < 0.5) failed += area;
    }
  }
  if (!(failed / echo >= NOTABLE_FAILURE)) return undefined;
  const where = `${Math.round((100 * failed) / echo)}% of the echo`;
  const message = `the wind is too uneven for QVAP over ${where}, where its vectors have a low QI; the method "analysis" does better here`;
  return { code: 'qvap-unreliable', message };
}

function uncheckedWarning(volume: Volume, winds: SweepWinds[]): RadarWarning | undefined {
  if (winds.every(({ u }) => u.every(Number.isNaN))) return undefined;
  const outcome = 'to check the vectors, so all have a low QI';
  return fitsOnPlane(volume)
    ? { code: 'little-echo', message: `too little echo ${outcome}` }
    : { code: 'qvap-unreliable', message: `too near a pole ${outcome}` };
}
