import { resolve } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { evenAzimuths } from '../../src/radar/grid.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { firefoxObstacle, launchFirefox } from '../support/firefox.js';
import { buildIris } from '../support/iris-file.js';
import { buildLevel3 } from '../support/level3-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { serve } from '../support/server.js';
import { pixelsOf } from './harness.js';
import { shapesIn, turnBetween } from './shapes.js';

const SITE = { name: 'KTLX', longitude: -97.278, latitude: 35.333, altitude: 389 };
const FORMATS = {
  ODIM_H5: buildOdim,
  'NEXRAD Level II': (volume) => buildNexrad(volume, { station: SITE.name }),
  'NEXRAD Level III': ({ site, sweeps }) => buildLevel3(site, sweeps[0]),
  'IRIS RAW': buildIris,
  'CfRadial in netCDF-4': buildCfRadial,
  'CfRadial in netCDF-3': (volume) => buildCfRadial(volume, { kind: 'classic' }),
};

const obstacle = !process.env.REQUIRE_FIREFOX && firefoxObstacle();
if (obstacle) console.warn(`Skipped the tests in Firefox. ${obstacle}`);

describe.skipIf(obstacle)('in Firefox', () => {
  const problems = [];
  let firefox, server, page;

  beforeAll(async () => {
    server = await serve(resolve(import.meta.dirname, '../..'));
    firefox = await launchFirefox();
    [page] = await firefox.browser.pages();
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await page.goto(`${server.url}/test/browser/page.html?major=6`);
    await page.waitForFunction('window.addMap');
    await page.evaluate(async ({ longitude, latitude }) => {
      window.map = await addMap({ center: [longitude, latitude], zoom: 8 });
    }, SITE);
  });
  afterAll(() => Promise.all([firefox?.close(), server?.close()]));

  // Each file has a wind of its own, so that the arrows of the one before cannot pass for it.
  test.each(Object.keys(FORMATS).map((format, index) => [format, 30 + 50 * index]))(
    'it draws the winds of %s',
    async (format, heading) => {
      const angle = (heading * Math.PI) / 180;
      const flow = () => ({ u: 10 * Math.sin(angle), v: 10 * Math.cos(angle) });
      const sweeps = [{ elevation: 0.5, azimuths: evenAzimuths(360), gates: 320, firstGate: 125, gateSpacing: 250 }];
      const volume = simulateVolume({ flow, radar: { site: SITE, sweeps }, noise: 0.3, nyquist: 30, gaps: false });
      server.files.set(`/radar-${heading}`, await FORMATS[format](volume));
      await page.evaluate(async (url) => {
        if (map.getLayer('winds')) map.removeLayer('winds');
        await show(map, new qvap.QvapLayer({ id: 'winds', radars: [url], spacing: 48 }));
      }, `/radar-${heading}`);
      const arrows = shapesIn(await pixelsOf(page));
      const right = arrows.filter((arrow) => turnBetween(arrow.heading, heading) < 8);
      expect(right.length).toBeGreaterThan(Math.max(50, 0.9 * arrows.length));
      expect(problems.splice(0)).toEqual([]);
    },
  );
});
