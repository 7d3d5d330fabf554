// Stands in for `qvap publish --watch`, so that the example needs no network: a made-up depression, as twelve made-up
// radars would see it, in the format and by the code that the command uses.
import { gzipSync } from 'node:zlib';
import { FORMAT, frameName, VERSION, type StoredIndexEntry } from '../../src/published/format.js';
import { newestOf } from '../../src/published/index-file.js';
import { encodeFrame } from '../../src/published/write.js';
import { evenAzimuths } from '../../src/radar/grid.js';
import { PAPER_TIME, type Flow } from '../../src/simulate/flows.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';

const PLACES: Record<string, [longitude: number, latitude: number]> = {
  Killarney: [-9.3, 52.2],
  Sligo: [-8.5, 54.2],
  Kilkenny: [-7, 52.7],
  Newry: [-6.2, 54.3],
  Oban: [-5.6, 56.2],
  Bodmin: [-4.6, 50.6],
  Bala: [-3.9, 52.7],
  Perth: [-3.1, 56.5],
  Penrith: [-2.9, 54.6],
  Salisbury: [-2, 51.2],
  Lincoln: [-0.8, 53.2],
  Chelmsford: [0.5, 51.7],
};
const GRID = { azimuths: evenAzimuths(240), gates: 75, firstGate: 1000, gateSpacing: 2000 };
const CYCLE = 10 * 60_000;
const DAY = 86_400_000;
const FRAMES = 3;
const CREDIT = { text: 'Simulated network' };
/** The depression's strongest wind in m/s, and how far from its centre that blows, in km. */
const DEPRESSION = { speed: 22, radius: 260 };

/** The index as it stands at a time. A `live` one tells pages to expect new frames. */
export function indexAt(now: number, live: boolean): { format: string; version: number; radars: StoredIndexEntry[] } {
  const newest = Math.floor(now / CYCLE) * CYCLE;
  const frames = Array.from({ length: FRAMES }, (_, age) => frameName(newest - age * CYCLE, 'simulated')).reverse();
  const radars = Object.entries(PLACES).map(([name, [longitude, latitude]]) => {
    const site = { name, longitude, latitude, altitude: 200, range: GRID.gates * GRID.gateSpacing };
    return { id: name.toLowerCase(), ...site, simulated: true, credit: CREDIT, live, newest: newestOf(frames), frames };
  });
  return { format: FORMAT, version: VERSION, radars };
}

/** The gzipped files of a radar's frame, by name. */
export async function frameFiles(entry: StoredIndexEntry, time: number): Promise<Map<string, Uint8Array>> {
  const { name, longitude, latitude, altitude } = entry;
  const sweeps = [0.5, 1.5].map((elevation) => ({ ...GRID, elevation }));
  const radar = { site: { name, longitude, latitude, altitude }, sweeps };
  // The simulated rain drifts from the paper's time on, and over years it would be smeared into stripes.
  const rainTime = PAPER_TIME + (time % DAY);
  const volume = simulateVolume({ flow: depressionAt(time), gaps: true, radar, time: rainTime });
  // Only the warm front comes with reflectivity, and its rain lies in the same places.
  const rain = simulateVolume({ flow: 'warm-front', radar, time: rainTime });
  volume.sweeps.forEach((sweep, index) =>
    Object.assign(sweep, { time, reflectivity: rain.sweeps[index].reflectivity }),
  );
  // A page waits for twelve of these at once, which leaves no time for the check or for cleaning.
  const winds = await retrieveWinds([volume], { qvap: { check: false }, clean: false });
  const { files } = await encodeFrame(winds, 0, { credit: CREDIT });
  return new Map([...files].map(([file, bytes]) => [file, gzipSync(bytes)]));
}

/** It wanders around the Irish Sea, in a westerly that strengthens with height. */
function depressionAt(time: number): Flow {
  const turn = time / (3 * CYCLE * Math.PI);
  const centre = { longitude: -5 + 1.5 * Math.cos(turn), latitude: 54.2 + 0.6 * Math.sin(turn) };
  return ({ longitude, latitude, height }) => {
    const east = (66 * (longitude - centre.longitude)) / DEPRESSION.radius;
    const north = (111 * (latitude - centre.latitude)) / DEPRESSION.radius;
    const spin = (2 * DEPRESSION.speed) / (1 + east ** 2 + north ** 2);
    return { u: 3 + height / 800 - spin * north, v: spin * east };
  };
}
