import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { inBrowser } from './browser.js';
import { benchColdView } from './cold-view.js';
import { benchCommand } from './command.js';
import { benchDecoding, bzip2Records } from './decoding.js';
import { benchDrawing } from './drawing.js';
import { benchFirstArrows } from './first-arrows.js';
import { benchGrowth } from './growth.js';
import { front, simulatedNexrad } from './inputs.js';
import { benchMainThread } from './main-thread.js';
import { core, skip } from './measure.js';
import { benchNetworkPage } from './network-page.js';
import { benchPublishing } from './publishing.js';
import { benchAnalysis, benchCleaning, benchQvap, benchRelease } from './retrieval.js';

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' }, release: { type: 'string' } },
  allowPositionals: true,
});
const scratch = mkdtempSync(join(tmpdir(), 'qvap-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

const asTyped = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const given = positionals.map((path) => ({ name: basename(path), path: asTyped(path) }));

/** The bzip2 NEXRAD files among those given, or else a simulated one. */
function nexradFiles() {
  const found = given.filter(({ path }) => bzip2Records(readFileSync(path)));
  if (found.length > 0) return found;
  const path = join(scratch, 'simulated');
  writeFileSync(path, simulatedNexrad());
  return [{ name: 'a simulated NEXRAD volume', path }];
}

async function volumes() {
  if (given.length === 0) return [{ name: 'the simulated front, folded', volume: front() }];
  const read = [];
  for (const { name, path } of given)
    read.push({ name, volume: await core.readVolume({ name, bytes: readFileSync(path) }) });
  return read;
}

const PARTS = {
  qvap: benchQvap,
  cleaning: async () => benchCleaning(await volumes()),
  analysis: async () => benchAnalysis(await volumes()),
  release: async () => benchRelease(await volumes(), values.release && asTyped(values.release)),
  decoding: () => benchDecoding(nexradFiles()),
  'first-arrows': () => inBrowser((open, server) => benchFirstArrows(open, server, nexradFiles())),
  'cold-view': () => inBrowser((open, server) => benchColdView(open, server, given)),
  drawing: () => inBrowser(benchDrawing),
  'main-thread': () => inBrowser((open, server) => benchMainThread(open, server, given[0] ?? nexradFiles()[0])),
  growth: benchGrowth,
  command: () => benchCommand(scratch),
  publishing: () => benchPublishing(scratch, nexradFiles()),
  'network-page': () => inBrowser((open, server) => benchNetworkPage(open, server, scratch)),
};

const chosen = values.only?.split(',') ?? Object.keys(PARTS);
if (!chosen.every((part) => part in PARTS)) {
  console.error(`Usage: npm run bench -- [FILE...] [--release FOLDER] [--only ${Object.keys(PARTS).join()}]`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}.`);
console.log('Each row ends in our figure and then that of the peer.');
for (const part of chosen) {
  try {
    await PARTS[part]();
  } catch (error) {
    if (error.code !== 'ENOENT' || error.path !== 'bzip2') throw error;
    skip(part, 'needs the bzip2 command');
  }
}
