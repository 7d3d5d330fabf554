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

/** The CPU time of the longest task on the page's thread. It includes MapLibre's part of that task. */
async function longestTask(page, change) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline', '__metadata'] });
  await page.evaluate(change);
  await page.evaluate(() => settle(map));
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threads = traceEvents.filter(({ args }) => args?.name === 'CrRendererMain');
  const tasks = traceEvents.filter(
    ({ name, pid, tid, tdur }) =>
      name === 'RunTask' && tdur && threads.some((thread) => thread.pid === pid && thread.tid === tid),
  );
  if (tasks.length === 0) throw new Error('The trace holds no task of the page.');
  return Math.max(...tasks.map(({ tdur }) => tdur)) / 1000;
}

export async function benchMainThread(open, server, { name, path }) {
  server.files.set('/radar', readFileSync(path));
  const page = await open();
  await page.evaluate(async () => {
    window.map = await addMap();
    window.volumes = [qvap.ALDERGROVE, qvap.VICTORIA].map((radar) =>
      core.simulateVolume({ flow: 'warm-front', radar }),
    );
    await settle(map);
  });
  console.log(`      With ${name}:`);
  for (const [what, change] of Object.entries(CHANGES)) {
    report(`Longest main-thread task in ${what}, against a frame`, await longestTask(page, change), FRAME_MS, {
      atMost: 1,
    });
  }
}
