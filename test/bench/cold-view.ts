// The first view of an ODIM file in a browser with an empty cache, on a throttled link.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { isHdf5 } from '../../src/formats/containers/hdf5-superblock.js';
import { buildOdim } from '../support/odim-file.js';
import { front } from './inputs.js';
import { median, report } from './measure.js';

const ROUND_TRIP_MS = 60;
const LINK_MBITS = 10;
const PACKET_BYTES = 16_384;

/** Gives a function that waits until some bytes have had their turn on a line of this speed. */
function line(megabits) {
  let freeAt = 0;
  return (bytes) => {
    freeAt = Math.max(freeAt, performance.now() - 5) + (8 * bytes) / (1000 * megabits);
    return sleep(Math.max(0, freeAt - performance.now()));
  };
}

/** An answer for the test server, whose packets pass through each of the lines. */
function throttled(body, lines, headers = {}) {
  return async (response) => {
    await sleep(ROUND_TRIP_MS);
    response.writeHead(200, { 'content-length': body.length, ...headers });
    for (let start = 0; start < body.length; start += PACKET_BYTES) {
      const packet = body.subarray(start, start + PACKET_BYTES);
      await Promise.all(lines.map((pass) => pass(packet.length)));
      response.write(packet);
    }
    response.end();
  };
}

/** Milliseconds from asking for the script to the first arrows. With `fileFirst`, the decoder waits for the whole file. */
async function coldView(page, fileFirst) {
  await page.evaluate(async () => void (window.map = await addMap()));
  return page.evaluate(async (waits) => {
    const start = performance.now();
    const script = Object.assign(document.createElement('script'), { src: '/slow/maplibre-qvap.js' });
    await new Promise((onload) => Object.assign(document.head.appendChild(script), { onload }));
    const radar = waits ? await (await fetch('/slow/radar.h5')).blob() : '/slow/radar.h5';
    const winds = new maplibreQvap.QvapLayer({ radars: [radar] });
    map.addLayer(winds);
    while (winds.getRadars().length === 0) await winds.once('change');
    return performance.now() - start;
  }, fileFirst);
}

export async function benchColdView(open, server, files) {
  const given = files.find(({ path }) => isHdf5(readFileSync(path)));
  const file = given ? readFileSync(given.path) : await buildOdim(front());
  const name = `${given?.name ?? 'a simulated ODIM file'} (${(file.length / 1e6).toFixed(1)} MB)`;
  const link = line(LINK_MBITS);
  for (const path of ['maplibre-qvap.js', 'decoders/worker-radars.js', 'decoders/hdf5.js']) {
    const headers = { 'content-type': 'text/javascript', 'content-encoding': 'gzip' };
    server.files.set(`/slow/${path}`, throttled(gzipSync(readFileSync(`dist/${path}`)), [link], headers));
  }
  for (const [where, lines] of [
    ['', [link]],
    [', the file from a server of half that speed', [link, line(LINK_MBITS / 2)]],
  ]) {
    server.files.set('/slow/radar.h5', throttled(file, lines));
    const [ours, fileFirst] = [[], []];
    for (let round = 0; round < 3; round++) {
      ours.push(await coldView(await open(), false));
      fileFirst.push(await coldView(await open(), true));
    }
    const work = `${name} to first arrows, cold, at ${LINK_MBITS} Mbit/s and ${ROUND_TRIP_MS} ms${where}`;
    report(`${work}, against fetching the decoder after the file`, median(ours), median(fileFirst), { atMost: 1 });
  }
}
