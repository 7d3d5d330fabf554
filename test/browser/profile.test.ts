import { expect, test } from 'vitest';
import { useBrowser } from './harness.js';
import { textOf } from './shapes.js';

const { reopen } = useBrowser();
const SLOWLY = { timeout: 90_000 };

/** A frame for each northward wind, ten minutes apart. The eastward wind grows by 4 m/s in each kilometre of height. */
async function openProfile(northwards) {
  const page = await reopen();
  await page.evaluate(async (northwards) => {
    const site = { name: 'Hill', longitude: 10, latitude: 50, altitude: 100 };
    const { sweeps } = radar({ site, elevations: [1, 2.5, 4.5] });
    const frames = northwards.map((v, frame) => {
      const flow = ({ height }) => ({ u: height / 250, v });
      const volume = core.simulateVolume({ flow, radar: { site, sweeps }, noise: 0, gaps: false });
      return [
        { ...volume, sweeps: volume.sweeps.map((each) => ({ ...each, time: Date.UTC(2024, 4, 17, 12, 10 * frame) })) },
      ];
    });
    window.map = await addMap({ center: [10, 50], zoom: 6 });
    window.source = (await show(map, new qvap.QvapLayer({ frames, method: 'profile' }))).getSource();
    const container = document.body.appendChild(document.createElement('div'));
    map.addControl((window.control = new qvap.ProfileControl({ source, container })));
  }, northwards);
  return page;
}

/** Each barb's height, direction and speed by its title, with its turn and its number of marks. */
const barbsOf = (page) =>
  page.$$eval('.qvap-barbs path[role=img]', (barbs) =>
    barbs.map((barb) => {
      const [height, direction, speed] = barb.textContent.match(/[\d.]+/g).map(Number);
      const [x, , turn] = barb
        .getAttribute('transform')
        .match(/[\d.]+/g)
        .map(Number);
      const marks = barb.getAttribute('d');
      const knots =
        50 * (marks.split('z').length - 1) + 10 * (marks.split('l8').length - 1) + 5 * (marks.split('l4').length - 1);
      return { height, direction, speed, x, turn, knots };
    }),
  );

test('a click gives the hodograph and barbs of the wind there, and the button closes them', async () => {
  const page = await openProfile([10]);
  expect(await textOf(page, '.qvap-profile')).toBe('Click the map for a wind profile');
  await page.mouse.click(320, 240);
  await expect
    .poll(() => textOf(page, '.qvap-profile'), SLOWLY)
    .toContain('Wind profile Simulated 50.00°N 10.00°E, 12:00 UTC');
  const barbs = await barbsOf(page);
  expect(barbs.length).toBeGreaterThan(5);
  const { levels } = await page.evaluate(() => source.getProfile({ near: [10, 50] }));
  for (const { height, speed, turn, knots } of barbs) {
    const level = levels.find((each) => each.height === height);
    expect([speed, turn]).toEqual([expect.closeTo(level.speed, 0), expect.closeTo(level.direction, 1)]);
    expect(Math.abs(knots - 1.944 * speed)).toBeLessThan(2.7);
  }
  // The line runs east with height, above the origin by the radius of the ring of 10 m/s.
  const circles = await page.$$eval('.qvap-hodograph circle', (all) =>
    all.map(({ cx, cy, r }) => [cx, cy, r].map(({ baseVal }) => baseVal.value)),
  );
  const [originX, originY, firstRing] = circles[0];
  const step = +(await page.locator('.qvap-hodograph text').first().textContent());
  const tips = circles
    .filter(([, , r]) => r === 1)
    .map(([x, y]) => [x - originX, originY - y].map((pixels) => (pixels * step) / firstRing));
  for (const [, v] of tips) expect(v).toBeCloseTo(10, 0);
  expect(tips.at(-1)[0] - tips[0][0]).toBeGreaterThan(5);

  await page.evaluate(() => void control.setPlace([30, 50]));
  await expect.poll(() => textOf(page, '.qvap-profile'), SLOWLY).toContain('No data here');
  await page.getByLabel('Close').click();
  expect(await textOf(page, '.qvap-profile')).toBe('Click the map for a wind profile');
  await page.evaluate(() => void map.removeControl(control));
  expect(await page.locator('.qvap-profile, .qvap-profile-cursor').count()).toBe(0);
});

test('in a loop the barbs run by time, and a step asks for no profile again', async () => {
  const page = await openProfile([5, 10, 15]);
  await page.locator('canvas').press('Enter');
  await expect.poll(() => page.locator('.qvap-barbs').textContent(), SLOWLY).toMatch(/12:00.*12:10.*12:20/);
  const columns = Object.values(Object.fromEntries((await barbsOf(page)).toReversed().map((barb) => [barb.x, barb])));
  expect(columns.map(({ speed }) => 5 * Math.round(speed / 5))).toEqual([5, 10, 15]);
  const asked = await page.evaluate(async () => {
    let count = 0;
    source.getProfile = () => Promise.reject(new Error(`asked ${++count}`));
    await source.setFrame(0);
    return count;
  });
  expect([asked, await page.locator('.qvap-barbs .qvap-level').textContent()]).toEqual([0, '12:00']);
});
