// A page that shows a whole published network, beside one that shows a tenth of it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { frameName, frameTime } from '../../src/published/format.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { front } from './inputs.js';
import { median, report } from './measure.js';

const FRAMES = 12;
const [COLUMNS, ROWS] = [16, 10];
/** In degrees: radars about 230 km apart, over North America. */
const GRID = { longitude: -97, latitude: 38, across: 2.9, up: 2.1 };

/** Publishes one simulated sweep at every site, and gives the folder. */
async function publishNetwork(scratch) {
  const [scans, folder] = [join(scratch, 'network-scans'), join(scratch, 'network')];
  mkdirSync(scans);
  const { sweeps } = front({ rays: 360, gates: 230, gateSpacing: 1000, elevations: [0.5] }, { nyquist: 48 });
  for (let index = 0; index < COLUMNS * ROWS; index++) {
    const longitude = GRID.longitude + GRID.across * ((index % COLUMNS) - (COLUMNS - 1) / 2);
    const latitude = GRID.latitude + GRID.up * (Math.floor(index / COLUMNS) - (ROWS - 1) / 2);
    const site = { name: `R${index}`, longitude, latitude, altitude: 100 };
    writeFileSync(join(scans, site.name), await buildCfRadial({ site, sweeps }, { kind: 'classic' }));
  }
  execFileSync(process.execPath, ['dist/cli.js', 'publish', scans, '-o', folder], { stdio: 'pipe' });
  return folder;
}

/** The index of the radars within some bounds, as long as that of a full loop. Only the newest frames have files. */
function indexWithin(folder, [west, south, east, north]) {
  const index = JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8'));
  const radars = index.radars.filter(({ longitude: x, latitude: y }) => x > west && x < east && y > south && y < north);
  for (const [position, { id, frames }] of radars.entries()) {
    for (let age = 1; age < FRAMES; age++) {
      const tag = createHash('sha256').update(`${id} ${age}`).digest('hex').slice(0, 8);
      frames.unshift(frameName(frameTime(frames[0]) - 240_000 - 700 * position, tag));
    }
  }
  return Buffer.from(JSON.stringify({ ...index, radars }));
}

/** Runs in the page: the first view, and then the time of each frame of a pan, until the GPU is done. */
async function showNetwork({ published, bounds }) {
  window.map = await addMap({ bounds, style: { version: 8, sources: {}, layers: [] } });
  const start = performance.now();
  const layer = await show(map, new qvap.QvapLayer({ published, maxAge: Infinity }));
  const firstView = performance.now() - start;
  const radars = layer.getRadars().length;
  const gl = map.getCanvas().getContext('webgl2');
  const frames = [];
  for (let frame = 0; frame < 30; frame++) {
    await new Promise(requestAnimationFrame);
    const before = performance.now();
    map.jumpTo({ center: map.unproject([innerWidth / 2 + (frame < 15 ? 3 : -3), innerHeight / 2]) }).redraw();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    frames.push(performance.now() - before);
  }
  return { radars, firstView, frames };
}

export async function benchNetworkPage(open, server, scratch) {
  const folder = await publishNetwork(scratch);
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.bin'));
  const results = [];
  for (const [columns, rows] of [
    [COLUMNS, ROWS],
    [4, 4],
  ]) {
    const root = `/network-${columns}/`;
    const [wide, high] = [(GRID.across * columns) / 2, (GRID.up * rows) / 2];
    const bounds = [GRID.longitude - wide, GRID.latitude - high, GRID.longitude + wide, GRID.latitude + high];
    for (const path of paths) server.files.set(root + path.replaceAll(sep, '/'), readFileSync(join(folder, path)));
    server.files.set(`${root}index.json`, indexWithin(folder, bounds));
    const { radars, firstView, frames } = await (
      await open()
    ).evaluate(showNetwork, { published: `${root}index.json`, bounds });
    if (radars !== columns * rows) throw new Error(`the page shows ${radars} of ${columns * rows} radars`);
    const bodies = server.requests.filter((path) => path.startsWith(root)).map((path) => server.files.get(path));
    const bytes = bodies.reduce((sum, body) => sum + Math.min(body.length, gzipSync(body).length), 0);
    results.push({ kB: bytes / 1000, requests: bodies.length, firstView, frame: median(frames) });
  }
  const [many, few] = results;
  report('A page of 160 simulated published radars against one of 16: data', many.kB, few.kB, {
    atMost: 10,
    unit: 'kB',
  });
  report('  requests', many.requests, few.requests, { atMost: 10, unit: 'requests' });
  report('  time to the first view', many.firstView, few.firstView, { atMost: 10 });
  report('  time for a frame while panning', many.frame, few.frame, { atMost: 2 });
}
