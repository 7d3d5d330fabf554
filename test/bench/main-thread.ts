import { readFileSync } from 'node:fs';
import { report } from './measure.js';

const FRAME_MS = 1000 / 60;

/** Each runs in the page, one after another. */
const CHANGES = {
  'adding the layer and loading a file': async () => {
    window.winds = await show(map, new qvap.QvapLayer({ radars: ['/radar'] }));
    map.fitBounds(winds.getRadars()[0].bounds, { animate: false });
  },
  'showing all its sweeps': () => winds.setSweep('all').once('change'),
  'a new QI threshold': () => void winds.setMinQi(0.5),
  'adding a sweep layer': () => show(map, new qvap.SweepLayer({ source: winds.getSource() })).then(() => {}),
  'a zoom': () =>
    map
      .easeTo({ zoom: map.getZoom() + 2, duration: 1500 })
      .once('moveend')
      .then(() => {}),
  'loading two Volumes from the page': () => winds.setSweep(0).setRadars(volumes),
  'switching to particles': () => void winds.setOptions({ symbol: 'particles' }),
  'filling the view with some 100,000 arrows': () => {
    const { longitude, latitude } = qvap.ALDERGROVE.site;
    map.jumpTo({ center: [longitude, latitude], zoom: 9 });
    winds.setOptions({ symbol: 'arrows', spacing: 3.2, minQi: 0 });
  },
  'new data under them': () => winds.setRadars(volumes.toReversed()),
  'a pan across them': () =>
    map
      .panBy([400, 300], { duration: 1500 })
      .once('moveend')
      .then(() => {}),
};

/** Runs in the page. The marks tell our part of a frame from MapLibre's. */
function markDrawing() {
  const layer = Object.getPrototypeOf(qvap.QvapLayer.prototype);
  const { render } = layer;
  layer.render = function (...parts) {
    performance.mark('start');
    render.apply(this, parts);
    performance.mark('end');
  };
}

/** The most CPU time in one task of the page's thread. Of a frame our layers' part counts; of other tasks, all. */
async function longestTask(page, change) {
  const browser = page.context().browser();
  const categories = ['disabled-by-default-devtools.timeline', 'blink.user_timing', '__metadata'];
  await browser.startTracing(page, { categories });
  await page.evaluate(change);
  await page.evaluate(() => settle(map));
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const marks = traceEvents.filter(({ cat, name }) => cat === 'blink.user_timing' && ['start', 'end'].includes(name));
  if (marks.length === 0) throw new Error('The trace holds no frame of the page.');
  const times = traceEvents
    .filter(({ name, pid, tid, tdur }) => name === 'RunTask' && tdur && pid === marks[0].pid && tid === marks[0].tid)
    .map((task) => {
      const within = marks.filter(({ ts }) => ts >= task.ts && ts <= task.ts + task.dur);
      return within.length > 0
        ? within.reduce((sum, { name, tts }) => sum + (name === 'end' ? tts : -tts), 0)
        : task.tdur;
    });
  return Math.max(...times) / 1000;
}

export async function benchMainThread(open, server, { name, path }) {
  server.files.set('/radar', readFileSync(path));
  const page = await open();
  await page.evaluate(markDrawing);
  await page.evaluate(async () => {
    window.map = await addMap();
    window.volumes = [qvap.ALDERGROVE, qvap.VICTORIA].map((radar) =>
      core.simulateVolume({ flow: 'warm-front', radar }),
    );
    await settle(map);
  });
  console.log(`      With ${name}:`);
  for (const [what, change] of Object.entries(CHANGES)) {
    report(`Longest spell on the main thread in ${what}, against a frame`, await longestTask(page, change), FRAME_MS, {
      atMost: 1,
    });
  }
}
