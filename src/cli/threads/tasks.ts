// The work that runs on other threads. Inputs and results are plain data.
import { labelFile, type FileLabel } from '../../formats/label.js';
import { retrieveWinds } from '../../wind/retrieve.js';
import { loadTerrain } from '../input/inputs.js';
import { contentsOf, harvest, readSource, type Harvest, type InputFile, type Source } from '../input/sources.js';
import { encodeWinds, type Encoded, type Encoding } from '../output/encode.js';
import { summarise, type VolumeSummary } from '../output/summary.js';
import { publish } from '../publish/task.js';
import { comparisonReport } from '../reports/comparison.js';
import { overlapReport } from '../reports/overlap.js';
import { profileReport } from '../reports/profile.js';
import { readJob, type Retrieval, type SourceWithNeighbour } from '../retrieval.js';

/** A file's label, or one for each member of an archive. */
function label(input: InputFile): Promise<Harvest<FileLabel & { member?: number }>> {
  return harvest(async (onError) => {
    const { files, isArchive } = await contentsOf(input);
    const labels = [];
    for (const [member, file] of files.entries()) {
      try {
        labels.push({ ...(await labelFile(file)), ...(isArchive && { member }) });
      } catch (error) {
        onError(error);
      }
    }
    return labels;
  });
}

function info(source: Source): Promise<Harvest<VolumeSummary>> {
  return harvest(async (onError) => (await readSource(source, onError)).map(summarise));
}

/** The winds of volumes that are retrieved together. */
function winds(job: {
  sources: SourceWithNeighbour[];
  retrieval: Retrieval;
  encoding: Encoding;
}): Promise<Harvest<Encoded>> {
  return harvest(async (onError) => {
    const { volumes, options } = await readJob(job.sources, job.retrieval, onError);
    if (volumes.length === 0) return [];
    const retrieved = await retrieveWinds(volumes, options);
    const items: Encoded[] = [];
    for (const volume of volumes.keys()) items.push(await encodeWinds(retrieved, volume, job.encoding));
    return items;
  });
}

/** Finds a bad terrain file once, and not for every volume. */
async function checkTerrain(path: string): Promise<void> {
  await loadTerrain(path);
}

export const TASKS = { label, info, winds, checkTerrain, comparisonReport, profileReport, overlapReport, publish };
