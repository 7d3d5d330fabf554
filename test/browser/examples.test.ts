import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { zipSync } from 'fflate';
import { PNG } from 'pngjs';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { evenAzimuths } from '../../src/radar/grid.js';
import { simulateVolume } from '../../src/simulate/simulate.js';
import { mockBucket, volumeKey } from '../support/bucket.js';
import { buildCfRadial } from '../support/cfradial-file.js';
import { launchBrowser } from '../support/chromium.js';
import { demTile } from '../support/dem-tiles.js';
import { wallEastOf } from '../support/geotiff-file.js';
import { buildLevel3 } from '../support/level3-file.js';
import { buildNexrad } from '../support/nexrad-file.js';
import { buildOdim } from '../support/odim-file.js';
import { describeReal, realPath } from '../support/real-data.js';
import { serve } from '../support/server.js';

const ROOT = resolve(import.meta.dirname, '../..');
const SITE = { name: '<i>Testville</i>', longitude: 12.5, latitude: 47.25, altitude: 820 };
const PATIENCE = { timeout: 150_000, interval: 300 };
let browser, vite, page;
const problems = [];

beforeAll(async () => {
  vite = await createServer({ root: resolve(ROOT, 'examples'), server: { port: 0, watch: null }, logLevel: 'error' });
  [browser] = await Promise.all([launchBrowser(), vite.listen()]);
});
afterEach(async () => {
  await page?.close();
  expect(problems.splice(0)).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), vite?.close()]));

/** An error in the console, or a request that leaves loopback, fails the test. */
async function visit(path, viewport = { width: 900, height: 560 }) {
  page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on(
    'request',
    (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || problems.push(request.url()),
  );
  await page.goto(vite.resolvedUrls.local[0] + path);
}

const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join(' ').replace(/\s+/g, ' ');
const expectText = (selector) => expect.poll(() => textOf(selector), PATIENCE);

/** Pixels in the upper half of the QI ramp, which no basemap or mask has, above the legend. */
async function windPixels(selector = '#map') {
  const box = await page.locator(selector).boundingBox();
  const { data } = PNG.sync.read(await page.screenshot({ clip: { ...box, height: 0.6 * box.height } }));
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    if (data[at + 1] > 160 && data[at + 1] - data[at + 2] > 50 && data[at + 1] > data[at]) count++;
  return count;
}
const expectWinds = (selector) => expect.poll(() => windPixels(selector), PATIENCE).toBeGreaterThan(100);

async function drop(files) {
  await page.waitForSelector('.veil', { state: 'attached' });
  const encoded = Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
  await page.evaluate((encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of encoded) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    }
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, encoded);
}

/** 10 m/s from the south-west, not marked as simulated. */
function volumeAt(site = SITE, time = Date.UTC(2024, 4, 17, 12)) {
  const sweeps = [{ elevation: 0.5, azimuths: evenAzimuths(360), gates: 80, firstGate: 500, gateSpacing: 1000 }];
  return {
    ...simulateVolume({ flow: 'uniform', radar: { site, sweeps }, noise: 0.3, nyquist: 30, time }),
    simulated: false,
  };
}

test('the gallery shows every example', async () => {
  await visit('gallery.html');
  await page.waitForFunction(
    () => document.images.length > 0 && [...document.images].every((image) => image.naturalWidth),
  );
  const links = await page.locator('.card').evaluateAll((cards) => cards.map((card) => card.getAttribute('href')));
  const pages = readdirSync(resolve(ROOT, 'examples')).filter((name) => name.endsWith('.html'));
  expect([...links, 'gallery.html'].sort()).toEqual(pages.sort());
});

test('the embed draws winds, labelled as simulated', async () => {
  await visit('embed.html');
  await expectText('.qvap-legend').toContain('Simulated');
  await expectWinds();
});

describe('the first page', () => {
  test('opens on the simulated front, and keeps it through bad files and a change of theme', async () => {
    await visit('');
    await expectText('.radars strong').toBe('Aldergrove Victoria');
    await expectText('.qvap-legend').toMatch(/Simulated.*Overlap/);
    const withoutVelocity = volumeAt();
    withoutVelocity.sweeps = withoutVelocity.sweeps.map(({ velocity, ...sweep }) => ({
      ...sweep,
      reflectivity: velocity,
    }));
    const bad = [
      ['empty.h5', new Uint8Array(0), /empty\.h5: .*empty/],
      ['cut.h5', (await buildOdim(volumeAt())).subarray(0, 1500), /cut\.h5: .*cut off/],
      ['letter.txt', 'Dear reader, this is no radar file.', /letter\.txt: .*not a .*radar/],
      ['rain.h5', await buildOdim(withoutVelocity), /rain\.h5: .*velocity.*DBZH/],
    ];
    for (const [name, bytes, cause] of bad) {
      await drop({ [name]: bytes });
      await expectText('[role=alert]').toMatch(cause);
      expect(await textOf('.radars strong')).toBe('Aldergrove Victoria');
    }
    await expectWinds();
    await page.getByTitle('Switch between light and dark').click();
    await expect
      .poll(() => page.locator('.qvap-legend').evaluate((box) => getComputedStyle(box).backgroundColor))
      .toBe('rgb(23, 29, 39)');
    await expectWinds();
  });

  test('flies to a dropped file, shows its winds, and downloads them', async () => {
    await visit('');
    await drop({ 'volume.h5': await buildOdim(volumeAt()) });
    await expectText('#radars').toContain('<i>Testville</i> 2024-05-17 12:00 UTC');
    await expectWinds();
    await page.locator('canvas').press('ArrowRight');
    await expectText('.qvap-legend').toContain('Reflectivity');
    await expectText('.qvap-readout').toMatch(/^(9\.[89]|10\.[012]) m\/s From 22[3-7]° SW/);
    expect(await textOf('.qvap-legend')).not.toContain('Simulated');

    const starts = { netCDF: /^.HDF/, GeoJSON: /^{"type":"FeatureCollection"/, CSV: /longitude/ };
    for (const [name, start] of Object.entries(starts)) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
      expect(download.suggestedFilename()).toMatch(/^winds-i-Testville-i-20240517T1200Z\./);
      expect(readFileSync(await download.path(), 'latin1').slice(0, 2000)).toMatch(start);
    }
  });

  test('opens an archive with a Level III file, and shows divergence, a profile and the street map', async () => {
    const streets = await serve(import.meta.dirname, { 'access-control-allow-origin': '*' });
    onTestFinished(streets.close);
    streets.files.set('/streets.png', PNG.sync.write(new PNG({ width: 1, height: 1 })));
    await visit(`?${new URLSearchParams({ basemap: `${streets.url}/streets.png?{z}/{x}/{y}` })}`);
    const { site, sweeps } = volumeAt();
    await drop({ 'scan.zip': zipSync({ 'scan/N0G': buildLevel3(site, sweeps[0], { packed: false }) }) });
    await expectText('#radars').toContain('TST 2024-05-17 12:00 UTC');
    await expectWinds();
    await expectText('.maplibregl-ctrl-attrib').toContain('GeoNames');
    expect(await textOf('.maplibregl-ctrl-scale')).toMatch(/^\d+ km$/);

    await page.getByLabel('Field below').selectOption('divergence');
    await expectText('.qvap-legend').toContain('Divergence');
    await expect.poll(() => page.getByLabel('Method').inputValue(), PATIENCE).toBe('analysis');
    await page.getByLabel('Wind profile where you click').check();
    await page.locator('.qvap-profile svg text').first().waitFor();

    expect(streets.requests).toEqual([]);
    await page.getByLabel('Street map').check();
    await expectText('.maplibregl-ctrl-attrib').toContain('OpenStreetMap');
    await expect.poll(() => streets.requests, PATIENCE).toContain('/streets.png');
  });

  test('offers the analysis where QVAP fails, and the reverse of a doubtful sign, each in one click', async () => {
    await visit('');
    await page.getByRole('button', { name: 'cyclone' }).click();
    await page.getByRole('button', { name: 'Use the analysis' }).first().click();
    await expectText('.warnings').not.toContain('QVAP');
    expect(await page.getByLabel('Method').inputValue()).toBe('analysis');

    const asMeteoFrance = (tree) => void (tree.velocity_mf_products = tree.latitude);
    await drop({ 'france.nc': await buildCfRadial(volumeAt(), { edit: asMeteoFrance }) });
    await page.getByRole('button', { name: 'Reverse the sign of' }).click();
    const undo = page.getByRole('button', { name: 'Sign reversed' });
    await undo.waitFor();
    await page.locator('canvas').press('ArrowRight');
    await expectText('.qvap-readout').toMatch(/From 4[3-7]° NE/);
    await undo.click();
    await expectText('.qvap-readout').toMatch(/From 22[3-7]° SW/);
  });

  test('asks where a radar is when its file does not say', async () => {
    await visit('');
    await drop({ 'nowhere.h5': await buildOdim(volumeAt({ ...SITE, longitude: 0, latitude: 0 })) });
    const answers = { Latitude: '-17', Longitude: '179.9', Antenna: '50', Name: 'Dateline' };
    for (const [label, value] of Object.entries(answers)) await page.getByRole('dialog').getByLabel(label).fill(value);
    await page.keyboard.press('Enter');
    await expectText('#radars').toContain('Dateline');
    await expectWinds();
    expect(await textOf('[role=alert]')).toBe('');
  });
});

test("the comparison shows four panels, Table 1 and a profile, and takes an aircraft's CSV", async () => {
  await visit('compare.html');
  await expectText('#table').toMatch(/Simulated.*Aldergrove 0.1 .*Victoria 0.1 /);
  await expectText('#profile').toMatch(/Simulated aircraft.*RMSE/);
  await expectWinds('#projected-qi');
  await page.getByLabel('Winds of').selectOption('Aldergrove');
  await expectText('#panels figcaption').toMatch(/Observed by Victoria.*Projected from Aldergrove/);
  await drop({ 'flight.csv': 'altitude,direction,speed (kt)\n3000,140,22\n6000,205,38\n' });
  await expectText('[role=alert]').toContain('flight.csv');
  await page.getByLabel('CSV heights').selectOption('Feet');
  await expectText('#profile').toMatch(/flight\.csv.*Over 2 reports/);
  expect(await textOf('[role=alert]')).toBe('');

  await drop({ 'alone.h5': await buildOdim(volumeAt(SITE)) });
  await page.waitForSelector('#panels', { state: 'hidden' });
  await expectWinds('#second');
});

test("the paper's replay loses the uniform flow when the window closes", async () => {
  await visit('paper.html');
  const error = async () => Number((await textOf('#note-3')).match(/error: ([\d.]+)/)?.[1]);
  await expect.poll(error, PATIENCE).toBeLessThan(0.5);
  for (const label of ['Half-width', 'Minimum half-angle'])
    await page.getByRole('slider', { name: label }).press('Home');
  await expect.poll(error, PATIENCE).toBeGreaterThan(20);
});

test('the terrain page opens on simulated terrain, and takes a GeoTIFF or tiles', async () => {
  const tiles = await serve(import.meta.dirname, { 'access-control-allow-origin': '*' });
  onTestFinished(tiles.close);
  const png = Object.assign(new PNG({ width: 256, height: 256 }), {
    data: Buffer.from(demTile([0, 0, 0], () => 5).rgba),
  });
  for (const name of ['/dem.png', '/streets.png']) tiles.files.set(name, PNG.sync.write(png));
  const query = new URLSearchParams({
    dem: `${tiles.url}/dem.png?{z}/{x}/{y}`,
    basemap: `${tiles.url}/streets.png?{z}/{x}/{y}`,
  });
  // Shaded terrain is slow to draw in software.
  await visit(`terrain.html?${query}`, { width: 780, height: 400 });
  await expectText('.qvap-legend').toContain('Hidden by terrain');
  expect(await textOf('#ground')).toContain('Simulated');
  await expectWinds();

  await drop({ 'volume.h5': await buildOdim(volumeAt()) });
  await expectText('#ground').toContain('None');
  await expectText('.qvap-legend').not.toContain('Hidden by terrain');
  await drop({ 'wall.tif': wallEastOf(SITE) });
  await expectText('.qvap-legend').toContain('Hidden by terrain');
  expect(tiles.requests).toEqual([]);

  await page.getByLabel('Public terrain').check();
  await page.getByLabel('Street map').check();
  await expectText('.qvap-legend').not.toContain('Hidden by terrain');
  await expect.poll(() => tiles.requests, PATIENCE).toEqual(expect.arrayContaining(['/dem.png', '/streets.png']));
});

test('the time loop sorts dropped files by time', async () => {
  await visit('loop.html');
  await expectText('.qvap-time').toBe('00:40 UTC 2001-11-15 Simulated');
  const file = (minute) => buildOdim(volumeAt(SITE, Date.UTC(2024, 4, 17, 12, minute)));
  await drop({ 'a.h5': await file(20), 'b.h5': await file(0), 'c.h5': await file(10) });
  await expectText('.qvap-time').toBe('12:20 UTC 2024-05-17');
  await page.getByRole('slider', { name: 'Time' }).press('ArrowLeft');
  await expectText('.qvap-time').toBe('12:10 UTC 2024-05-17');
});

test('the network page draws published winds, labelled as simulated', async () => {
  await visit('network.html');
  await expectText('#radars').toContain('Simulated');
  await expectWinds();
});

test('the live page fetches nothing until asked, and then follows the station', async () => {
  const bucket = await mockBucket();
  onTestFinished(bucket.close);
  const time = Date.now() - 300_000;
  const site = { name: 'KTLX', longitude: -97.278, latitude: 35.333, altitude: 389 };
  bucket.objects.set(volumeKey('KTLX', time), buildNexrad(volumeAt(site, time), { station: 'KTLX' }));
  await visit(`live.html?bucket=${bucket.url}`);
  await expectText('#feed').toBe('Not connected');
  expect(bucket.requests).toEqual([]);
  await page.getByRole('button', { name: 'Follow' }).click();
  await expectText('#feed').toBe('Live');
  await expectWinds();
});

describeReal('the examples with real files', () => {
  test('the first page shows the winds of Albert Head, near Victoria', async () => {
    await visit('');
    await drop({ 'caxah.h5': readFileSync(realPath('odim/caxah_dopvol_20151209T1650Z.vol.ref.h5')) });
    await expectText('#radars').toContain('Albert Head');
    await expectWinds();
  });

  test('the comparison shows the same Table 1 as `qvap verify`', async () => {
    const [cdv, pbe] = ['CDV250921160023.RAW0FP3', 'PBE250921160024.RAW0FP5'].map((name) =>
      realPath(`catalonia/${name}`),
    );
    const command = [resolve(ROOT, 'dist/cli.js'), 'verify', cdv, '--against', pbe, '--json'];
    const { rows } = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
    expect(rows).toHaveLength(10);
    const lines = rows.map(({ radar, minQi, ratio, mae, count }, index) =>
      [...(index % 5 ? [] : [radar]), minQi, ratio.toFixed(2), mae.toFixed(2), count.toLocaleString('en')].join(' '),
    );
    await visit('compare.html');
    await page.locator('input[type=file]').setInputFiles([cdv, pbe]);
    await expectText('#table tbody').toBe(lines.join(' '));
  });
});
