// Folds the lowest sweep of each file to a lower Nyquist velocity, and scores how it comes back.
// Usage, after `npm run build`: node test/bench/refold.mjs FILE...
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { cleanVolume, dealias, readVolume } from '../../dist/core.js';

/** Of the gates that `truth` has, the percentage for which `test` holds. */
function percentage(velocity, truth, test) {
  const errors = velocity.map((value, at) => Math.abs(value - truth[at])).filter((_, at) => !Number.isNaN(truth[at]));
  return Number(((100 * errors.filter(test).length) / errors.length).toFixed(2));
}

const rows = [];
for (const path of process.argv.slice(2)) {
  const { site, sweeps } = await readVolume(readFileSync(path));
  const clean = (sweep) => cleanVolume({ site, sweeps: [sweep] }).volume.sweeps[0].velocity;
  const [truth] = sweeps;
  for (const nyquist of [16, 8]) {
    const velocity = truth.velocity.map((value) => value - 2 * nyquist * Math.round(value / (2 * nyquist)));
    const folded = { ...truth, nyquist, velocity, dealiased: false };
    rows.push({
      file: basename(path).slice(0, 24),
      nyquist,
      'dealias: right': percentage(dealias(folded).velocity, truth.velocity, (error) => error < 0.1),
      'cleanVolume: wrong': percentage(clean(folded), clean(truth), (error) => error >= 0.1),
      'cleanVolume: left out': percentage(clean(folded), clean(truth), Number.isNaN),
    });
  }
}
console.table(rows);
