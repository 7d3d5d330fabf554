// How well each method predicts what a neighbouring radar measured. Needs a build.
// Usage: node test/bench/accuracy.mjs FILE...    (overlapping radars, at one or more times)
import { readFileSync } from 'node:fs';
import { gateToPosition, positionToGate, readVolumes, retrieveWinds } from '../../dist/core.js';

const TRIALS = {
  qvap: {},
  unchecked: { qvap: { check: false } },
  ...Object.fromEntries(
    [10, 15, 20, 30].map((minHalfAngle) => [
      `unchecked, ${minHalfAngle}°`,
      { qvap: { check: false, window: { minHalfAngle } } },
    ]),
  ),
  'unchecked, no cap': { qvap: { check: false, spreadLimit: false } },
  profile: { method: 'profile' },
  analysis: { method: 'analysis' },
};
const SAME_TIME_MS = 150_000;
/** One gate in so many of each witness is used. */
const STRIDE = 23;
/** Of one gate of the witness, in m/s. */
const WITNESS_NOISE = 1.2;
const GROSS_MISS = 8;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const mae = (answers) => +mean(answers.map(({ miss }) => miss)).toFixed(2);
const percent = (share) => `${Math.round(100 * share)}%`;
const isWithinError = ({ miss, error }) => miss <= Math.hypot(error / Math.SQRT2, WITNESS_NOISE);
const covered = (answers) => (answers[0]?.error === undefined ? '' : percent(mean(answers.map(isWithinError))));

function gatesOf({ site, sweeps }) {
  const found = [];
  for (const { azimuths, gates, elevation, firstGate, gateSpacing, velocity } of sweeps) {
    for (let index = 0; index < velocity.length; index += STRIDE) {
      if (Number.isNaN(velocity[index])) continue;
      const beam = {
        azimuth: azimuths[Math.floor(index / gates)],
        elevation,
        range: firstGate + (index % gates) * gateSpacing,
      };
      found.push({ ...gateToPosition(site, beam), observed: velocity[index] });
    }
  }
  return found;
}

/** A single sweep has nothing between, so it is judged wherever QVAP answers: near its beam. */
function isWithinSweeps({ site, sweeps }, position) {
  if (sweeps.length === 1) return true;
  const { elevation } = positionToGate(site, position);
  return elevation >= sweeps[0].elevation && elevation <= sweeps.at(-1).elevation;
}

function answer(winds, { longitude, latitude, height, bearing, observed }) {
  const wind = winds.at(longitude, latitude, height);
  const angle = (bearing * Math.PI) / 180;
  return wind && { ...wind, miss: Math.abs(wind.u * Math.sin(angle) + wind.v * Math.cos(angle) - observed) };
}

const files = process.argv.slice(2).map((name) => ({ name, bytes: readFileSync(name) }));
const { volumes } = await retrieveWinds(await readVolumes(files));
const retrieve = (radars, options) => retrieveWinds(radars, { ...options, clean: false });
const alone = new Map();
for (const volume of volumes)
  alone.set(volume, await Promise.all(Object.values(TRIALS).map((options) => retrieve([volume], options))));

const byTrial = Object.keys(TRIALS).map(() => []);
const byPair = new Map();
for (const witness of volumes) {
  const others = volumes.filter(
    (each) => each !== witness && Math.abs(each.sweeps[0].time - witness.sweeps[0].time) < SAME_TIME_MS,
  );
  if (others.length === 0) continue;
  const gates = gatesOf(witness);
  const network = await retrieve(others, TRIALS.analysis);
  for (const other of others) {
    const pair = `${witness.site.name}, from ${other.site.name}`;
    if (!byPair.has(pair)) byPair.set(pair, []);
    for (const gate of gates.filter((each) => isWithinSweeps(other, each))) {
      const answers = alone.get(other).map((winds) => answer(winds, gate));
      const together = answer(network, gate);
      if (!together || !answers.every(Boolean)) continue;
      answers.forEach((each, trial) => byTrial[trial].push(each));
      byPair.get(pair).push({ one: answers.at(-1), together });
    }
  }
}

const row = (answers) => {
  const good = answers.filter(({ qi }) => qi >= 0.5);
  return {
    gates: answers.length,
    MAE: mae(answers),
    'MAE at QI ≥ 0.5': mae(good),
    'QI ≥ 0.5': percent(good.length / answers.length),
    'of those, over 8 m/s off': `${(100 * mean(good.map(({ miss }) => miss > GROSS_MISS))).toFixed(1)}%`,
    'within the error': covered(answers),
  };
};
console.log('Mean absolute error of the radial wind in m/s, on the gates that every method answers');
console.table({
  ...Object.fromEntries(Object.keys(TRIALS).map((name, index) => [name, row(byTrial[index])])),
  'analysis of all others': row([...byPair.values()].flat().map(({ together }) => together)),
});
console.log('The analysis of one radar, and of all but the witness, on the same gates');
console.table(
  Object.fromEntries(
    [...byPair].map(([pair, both]) => [
      pair,
      {
        gates: both.length,
        one: mae(both.map(({ one }) => one)),
        'all others': mae(both.map(({ together }) => together)),
      },
    ]),
  ),
);
