import { SIZE } from './browser.js';
import { median, report } from './measure.js';

/**
 * A map's `fadeDuration` pulls a symbol layer both ways: fading delays `idle`, and without it MapLibre places every
 * symbol anew in each frame. So the peer runs with both.
 */
const PEERS = { 'without fading': 0, 'with default fading': 300 };

/** Runs in the page. All layers draw the same arrows, of one size and coloured by QI. */
async function drawAll({ count, width, height, fadeDurations }) {
  const spacing = Math.sqrt((width * height) / count);
  const { site } = qvap.ALDERGROVE;
  // At this zoom a lattice cell is exactly `spacing` wide, and the radar fills the view.
  const level = Math.round(Math.log2((512 * 2 ** 9.2) / spacing));
  const view = { center: [site.longitude, site.latitude], zoom: Math.log2((spacing * 2 ** level) / 512) };
  const maps = [];
  const newMap = async (fadeDuration = 300) => {
    // No background, whose fill would take most of a frame in software.
    maps.push(await addMap({ ...view, fadeDuration, style: { version: 8, sources: {}, layers: [] } }));
    return maps.at(-1);
  };

  /** The times of each job, until the GPU is done with its map. Jobs take turns. */
  async function timed(rounds, jobs) {
    const times = jobs.map(() => []);
    for (let round = 0; round < rounds; round++) {
      for (const [position, { map, setUp, run }] of jobs.entries()) {
        const gl = map.getCanvas().getContext('webgl2');
        const finish = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        // Another map on the page would only add to the browser's compositing.
        for (const each of maps) each.getContainer().style.visibility = each === map ? '' : 'hidden';
        setUp?.();
        finish();
        const start = performance.now();
        await run(round);
        finish();
        times[position].push(performance.now() - start);
      }
    }
    return times;
  }

  /** The peers hold only the vectors in view, so for frames our layer gets no echo beyond it either. */
  function croppedTo(map, { sweeps: [sweep], ...rest }) {
    const velocity = sweep.velocity.map((value, index) => {
      const azimuth = sweep.azimuths[Math.floor(index / sweep.gates)];
      const range = sweep.firstGate + (index % sweep.gates) * sweep.gateSpacing;
      const { longitude, latitude } = core.gateToPosition(site, { azimuth, elevation: sweep.elevation, range });
      const { x, y } = map.project([longitude, latitude]);
      return x >= 0 && x <= width && y >= 0 && y <= height ? value : NaN;
    });
    return { ...rest, sweeps: [{ ...sweep, velocity }] };
  }

  function featuresOf(map, winds) {
    const features = [];
    for (let x = (width / 2) % spacing; x < width; x += spacing) {
      for (let y = (height / 2) % spacing; y < height; y += spacing) {
        const coordinates = map.unproject([x, y]).toArray();
        const { qi, speed, direction } = winds.queryWind(coordinates) ?? {};
        const geometry = { type: 'Point', coordinates };
        if (speed) features.push({ type: 'Feature', geometry, properties: { qi, speed, direction } });
      }
    }
    return features;
  }

  /** Gives the function that sets their data again. */
  async function addSymbols(map, features) {
    const pen = new OffscreenCanvas(12, 36).getContext('2d');
    pen.fill(new Path2D('M6 36 0 26h4V0h4v26h4z'));
    map.addImage('arrow', pen.getImageData(0, 0, 12, 36), { sdf: true });
    // A symbol layer breaks beyond 16,384 icons in a tile, so many vectors take several layers.
    const parts = Array.from({ length: Math.ceil(count / 25_000) }, () => ({
      type: 'FeatureCollection',
      features: [],
    }));
    features.forEach((feature, index) => parts[index % parts.length].features.push(feature));
    const length = ['+', 0.14, ['/', ['*', 1.1, ['get', 'speed']], ['+', 16, ['get', 'speed']]]];
    parts.forEach((data, part) =>
      map.addLayer({
        id: `peer-${part}`,
        type: 'symbol',
        source: { type: 'geojson', data, buffer: 0 },
        layout: {
          'icon-image': 'arrow',
          'icon-rotate': ['get', 'direction'],
          'icon-rotation-alignment': 'map',
          'icon-size': ['*', spacing / 36, length],
          'icon-allow-overlap': true,
          'icon-ignore-placement': true,
        },
        paint: { 'icon-color': ['interpolate', ['linear'], ['get', 'qi'], 0, '#482475', 1, '#fde725'] },
      }),
    );
    await settle(map);
    return () => Promise.all(parts.map((data, part) => map.getSource(`peer-${part}`).setData(data)));
  }

  const ourMap = await newMap();
  const volume = core.simulateVolume({ flow: 'rotating', radar: { site, sweeps: qvap.ALDERGROVE.sweeps.slice(0, 1) } });
  const winds = await show(ourMap, new qvap.QvapLayer({ radars: [croppedTo(ourMap, volume)], spacing }));
  const features = featuresOf(ourMap, winds);
  const peers = [];
  for (const fadeDuration of fadeDurations) {
    const map = await newMap(fadeDuration);
    peers.push({ map, setData: await addSymbols(map, features) });
  }

  // Each timed frame follows an untimed one of the same map, so that all find the caches alike.
  const frame = (map, visibility) => ({
    map,
    setUp: () => (visibility ? map.setLayoutProperty(winds.id, 'visibility', visibility) : map).redraw(),
    run: (round) => map.setBearing((round % 2) / 1000).redraw(),
  });
  const [empty, ...frames] = await timed(count > 10_000 ? 21 : 101, [
    frame(ourMap, 'none'),
    frame(ourMap, 'visible'),
    ...peers.map(({ map }) => frame(map)),
  ]);
  const newData = (map, setData) => ({ map, run: () => setData().then(() => settle(map)) });
  const data = await timed(5, [
    newData(ourMap, () => winds.setRadars([volume])),
    ...peers.map(({ map, setData }) => newData(map, setData)),
  ]);
  return { data, empty, frames, drawn: features.length };
}

export async function benchDrawing(open) {
  for (const count of [10_000, 100_000]) {
    const setUp = { count, ...SIZE, fadeDurations: Object.values(PEERS) };
    const { data, empty, frames, drawn } = await (await open()).evaluate(drawAll, setUp);
    // MapLibre clears its stencil by drawing over the whole view. In software that is much of a frame, with any layer.
    const added = frames.map((times) => median(times.map((time, round) => time - empty[round])));
    for (const [position, peer] of Object.keys(PEERS).entries()) {
      const what = `${drawn.toLocaleString('en')} simulated vectors, against a GeoJSON symbol layer ${peer}`;
      const [ours, theirs] = [0, position + 1];
      report(`New data to idle (ours with its retrieval), ${what}`, median(data[ours]), median(data[theirs]), {
        atLeast: 3,
      });
      report(`What the layer adds to a frame, ${what}`, added[ours], added[theirs], { atLeast: 3 });
      const whole = (median(frames[theirs]) / median(frames[ours])).toFixed(2);
      console.log(`      With the empty map's ${median(empty).toFixed(1)} ms, the whole frame is ${whole}× as fast.`);
    }
  }
}
