import { readFileSync } from 'node:fs';
import { launchBrowser } from '../support/chromium.js';
import { serve } from '../support/server.js';
import { bzip2Records, nativeBzip2 } from './decoding.js';
import { median, race, report } from './measure.js';

const SIZE = { width: 1280, height: 800 };

export async function inBrowser(work) {
  const [browser, server] = await Promise.all([launchBrowser(), serve('.')]);
  try {
    await work(async () => {
      for (const context of browser.contexts()) await context.close();
      const page = await browser.newPage({ viewport: SIZE });
      // A frame that throws would leave `idle` waiting for good.
      page.on('pageerror', (error) => void page.close({ reason: error.message }));
      await page.goto(`${server.url}/test/browser/page.html?major=6`);
      await page.addStyleTag({
        content: `.map { position: absolute; width: ${SIZE.width}px; height: ${SIZE.height}px }`,
      });
      await page.waitForFunction(() => window.addMap);
      return page;
    }, server);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

/** Runs in the page. Both layers draw as many arrows of one size at the same places, coloured by QI. */
async function drawBoth({ count, width, height }) {
  const spacing = Math.sqrt((width * height) / count);
  const { site } = qvap.ALDERGROVE;
  // At this zoom a lattice cell is exactly `spacing` wide, and the radar fills the view.
  const level = Math.round(Math.log2((512 * 2 ** 9.2) / spacing));
  const view = { center: [site.longitude, site.latitude], zoom: Math.log2((spacing * 2 ** level) / 512) };
  // No background, whose fill would take most of a frame in software.
  const newMap = () => addMap({ ...view, fadeDuration: 0, style: { version: 8, sources: {}, layers: [] } });
  const [ourMap, map] = [await newMap(), await newMap()];
  /** The times of each job, until the GPU is done with its map. Jobs take turns. */
  const timed = async (rounds, ...jobs) => {
    const times = jobs.map(() => []);
    for (let round = 0; round < rounds; round++) {
      for (const [position, [target, job, setUp]] of jobs.entries()) {
        const gl = target.getCanvas().getContext('webgl2');
        // Another map on the page would only add to the browser's compositing.
        for (const each of [ourMap, map]) each.getContainer().style.visibility = each === target ? '' : 'hidden';
        const finish = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        setUp?.(target);
        finish();
        const start = performance.now();
        await job(target, round);
        finish();
        times[position].push(performance.now() - start);
      }
    }
    return times;
  };

  const volume = core.simulateVolume({ flow: 'rotating', radar: { site, sweeps: qvap.ALDERGROVE.sweeps.slice(0, 1) } });
  const winds = await show(ourMap, new qvap.QvapLayer({ radars: [volume], spacing }));

  const features = [];
  for (let x = (width / 2) % spacing; x < width; x += spacing) {
    for (let y = (height / 2) % spacing; y < height; y += spacing) {
      const coordinates = map.unproject([x, y]).toArray();
      const { qi, speed, direction } = winds.queryWind(coordinates) ?? {};
      if (speed)
        features.push({
          type: 'Feature',
          geometry: { type: 'Point', coordinates },
          properties: { qi, speed, direction },
        });
    }
  }
  const pen = new OffscreenCanvas(12, 36).getContext('2d');
  pen.fill(new Path2D('M6 36 0 26h4V0h4v26h4z'));
  map.addImage('arrow', pen.getImageData(0, 0, 12, 36), { sdf: true });
  // A symbol layer breaks beyond 16,384 icons in a tile, so many vectors take several layers.
  const parts = Array.from({ length: Math.ceil(count / 25_000) }, () => ({ type: 'FeatureCollection', features: [] }));
  features.forEach((feature, index) => parts[index % parts.length].features.push(feature));
  parts.forEach((data, part) =>
    map.addLayer({
      id: `peer-${part}`,
      type: 'symbol',
      source: { type: 'geojson', data, buffer: 0 },
      layout: {
        'icon-image': 'arrow',
        'icon-rotate': ['get', 'direction'],
        'icon-rotation-alignment': 'map',
        'icon-size': ['*', spacing / 36, ['+', 0.14, ['/', ['*', 1.1, ['get', 'speed']], ['+', 16, ['get', 'speed']]]]],
        'icon-allow-overlap': true,
        'icon-ignore-placement': true,
      },
      paint: { 'icon-color': ['interpolate', ['linear'], ['get', 'qi'], 0, '#482475', 1, '#fde725'] },
    }),
  );
  const setData = () => Promise.all(parts.map((data, part) => map.getSource(`peer-${part}`).setData(data)));
  await settle(map);

  const data = await timed(
    5,
    [ourMap, () => winds.setRadars([volume]).then(() => settle(ourMap))],
    [map, () => setData().then(() => settle(map))],
  );
  const frame = (target, round) => target.setBearing((round % 2) / 1000).redraw();
  const setVisibility = (value) => (target) => target.setLayoutProperty(winds.id, 'visibility', value).redraw();
  // Every timed frame follows an untimed one of the same map, so that all find the caches alike.
  const frames = await timed(
    count > 10_000 ? 21 : 151,
    [ourMap, frame, setVisibility('none')],
    [ourMap, frame, setVisibility('visible')],
    [map, frame, () => map.redraw()],
  );
  return { data, frames, drawn: features.length };
}

export async function benchDrawing(open) {
  for (const count of [10_000, 100_000]) {
    const { data, frames, drawn } = await (await open()).evaluate(drawBoth, { count, ...SIZE });
    const what = `${drawn.toLocaleString('en')} simulated vectors, against a GeoJSON symbol layer`;
    report(`New data to idle (ours with its retrieval), ${what}`, ...data.map(median), { atLeast: 3 });
    // MapLibre clears its stencil by drawing over the whole view. In software that is much of a frame, with any layer.
    const added = frames.slice(1).map((times) => median(times.map((time, round) => time - frames[0][round])));
    report(`What the layer adds to a frame, ${what}`, ...added, { atLeast: 3 });
    const [empty, ours, peer] = frames.map(median);
    console.log(
      `      With the empty map's ${empty.toFixed(1)} ms, the whole frame is ${(peer / ours).toFixed(2)}× as fast.`,
    );
  }
}

export async function benchFirstArrows(open, server, files) {
  for (const { name, path } of files) {
    const file = readFileSync(path);
    server.files.set('/radar', file);
    const page = await open();
    await page.evaluate(async () => {
      window.file = await (await fetch('/radar')).blob();
      window.map = await addMap();
      window.winds = await show(map, new qvap.QvapLayer({ radars: [file] }));
      map.fitBounds(winds.getRadars()[0].bounds, { animate: false });
    });
    const [ours, native] = [[], []];
    for (let round = 0; round < 5; round++) {
      native.push(...(await race(1, nativeBzip2(bzip2Records(file)))));
      ours.push(
        await page.evaluate(async () => {
          await winds.setRadars([]).then(() => settle(map));
          const start = performance.now();
          const loading = winds.setRadars([file]);
          await winds.once('change');
          await settle(map);
          const gl = map.getCanvas().getContext('webgl2');
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
          const taken = performance.now() - start;
          return loading.then(() => taken);
        }),
      );
    }
    report(`${name} to first arrows, against native bzip2 on the whole file`, median(ours), median(native), {
      atMost: 1.5,
    });
  }
}
