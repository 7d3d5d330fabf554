import type { JobOptions, Volume } from '../../radar/volume.js';
import type { RadarWarning } from '../../radar/warnings.js';
import { fieldLookup } from '../field-lookup.js';
import type { PlacedField } from '../field.js';
import type { MethodJob, WindLookup } from '../winds.js';
import { AnalysedField, type Pass } from './analysed-field.js';
import type { Blend } from './blend.js';
import { analyseCells } from './coarse.js';
import { addDetail } from './detail.js';
import { LONGEST_LAG } from './drift.js';
import { QUICK, THOROUGH } from './effort.js';
import { localVariances } from './error.js';
import { networksOf } from './networks.js';
import { partOf, type Step } from './step.js';
import { surveyOf, type Survey } from './survey.js';

/** The shares of the work that are done after the first pass, and after the second. */
const [COARSE, HALVED] = [0.5, 0.7];

/**
 * The wind that best explains all radial velocities, in three passes from broad to fine. Radars that overlap are
 * analysed together.
 */
export async function analysisWinds(
  volumes: Volume[],
  { signal, onProgress, onDraft }: MethodJob,
): Promise<WindLookup> {
  const whole: Step = { signal, report: (fraction) => onProgress?.({ stage: 'analyse', fraction }) };
  const networks = networksOf(volumes);
  const stepOf = (network: number, from: number, to: number): Step =>
    partOf(partOf(whole, from, to), network / networks.length, (network + 1) / networks.length);
  const radars: PlacedField[] = [];
  const warnings: RadarWarning[] = [];
  const setField = (network: number, survey: Survey, field: AnalysedField): void =>
    survey.volumes.forEach((volume, member) => (radars[networks[network][member]] = { volume, field }));

  const firstPasses: { survey: Survey; broad?: Blend }[] = [];
  for (const [index, network] of networks.entries()) {
    const members = network.map((radar) => volumes[radar]);
    const survey = await surveyOf(members, THOROUGH.runLength, signal);
    const broad = await analyseCells(survey, THOROUGH, stepOf(index, 0, COARSE));
    firstPasses.push({ survey, broad });
    setField(index, survey, new AnalysedField(survey, broad && { winds: broad.winds, variances: broad.variances }));
    if (!broad) warnings.push(...network.map((radar) => ({ ...LITTLE_ECHO, radar })));
    warnings.push(...lagWarnings(network, volumes));
  }
  await onDraft?.({ ...fieldLookup([...radars]), warnings });

  for (const [index, { survey, broad }] of firstPasses.entries()) {
    if (!broad) continue;
    const halved = await secondPass(broad, survey, stepOf(index, COARSE, HALVED));
    const { winds } = await addDetail(halved.winds, survey, stepOf(index, HALVED, 1));
    setField(index, survey, new AnalysedField(survey, { winds, variances: halved.variances }, true));
  }
  whole.report(1);
  return { ...fieldLookup(radars), warnings };
}

/** The first two passes for one radar, which is enough to check QVAP by. Gives nothing if there is too little echo. */
export async function quickAnalysis(volume: Volume, { signal }: JobOptions): Promise<PlacedField | undefined> {
  const step = { signal, report: (): void => undefined };
  const survey = await surveyOf([volume], QUICK.runLength, signal);
  const broad = await analyseCells(survey, QUICK, step);
  if (!broad) return undefined;
  return { volume: survey.volumes[0], field: new AnalysedField(survey, await secondPass(broad, survey, step)) };
}

const LITTLE_ECHO: RadarWarning = { code: 'little-echo', message: 'too little echo for an analysis' };

async function secondPass(broad: Blend, survey: Survey, step: Step): Promise<Pass> {
  const detail = await addDetail(broad.winds, survey, step);
  return { winds: detail.winds, variances: localVariances(broad.variances, broad.winds.lattice, detail) };
}

/** For each radar whose scan is much older than the newest of its network. */
function lagWarnings(network: number[], volumes: Volume[]): RadarWarning[] {
  const starts = network.map((radar) => Math.min(...volumes[radar].sweeps.map(({ time }) => time)));
  return network.flatMap((radar, member): RadarWarning[] => {
    const lag = Math.max(...starts) - starts[member];
    const message = `its scan and a neighbour's are ${Math.round(lag / 60_000)} minutes apart, but were analysed as one moment`;
    return lag > LONGEST_LAG ? [{ code: 'times-differ', message, radar }] : [];
  });
}
