import { expect, test } from 'vitest';
import { chooseFrames } from '../../src/worker/published/choose.js';

const MINUTE = 60_000;
const NOW = Date.UTC(2030, 0, 1);

/** A radar whose frames are these many minutes old. */
function radarAt(id, longitude, ages, live = true) {
  const frames = ages.map((age) => ({ time: NOW - age * MINUTE, path: `${id} ${age}` }));
  return { id, site: { longitude, latitude: 0 }, bounds: [longitude - 1, -1, longitude + 1, 1], live, frames };
}

const viewOf = (west, east, metresPerPixel = 500) => ({
  bounds: [west, -5, east, 5],
  centre: [(west + east) / 2, 0],
  metresPerPixel,
});

function choose(radars, request = {}, indexChanged = undefined) {
  const choice = chooseFrames(radars, { views: [], maxAge: 60 * MINUTE, ...request }, { now: NOW, indexChanged });
  const shown = choice.frames.map(({ entry, stale }) => entry.path + (stale ? ' old' : ''));
  return { ...choice, shown, silent: choice.silent.map(({ id }) => id) };
}

test('the radars in any view are chosen, across 180° and in other copies of the world too', () => {
  const radars = [-179.5, 0, 10, 170].map((longitude) => radarAt(String(longitude), longitude, [1]));
  expect(choose(radars, { views: [viewOf(175, 179.9), viewOf(369.5, 372)] }).shown).toEqual(['-179.5 1', '10 1']);
  expect(choose(radars, { views: [viewOf(-400, 400)] }).shown).toHaveLength(4);
  expect(choose(radars, { views: [viewOf(50, 60)] })).toMatchObject({ shown: [], loop: [] });
});

test('only the radars nearest to the centre of a close view get their detail', () => {
  const radars = Array.from({ length: 30 }, (_, longitude) => radarAt('radar', longitude, [1]));
  const detailed = (view) => choose(radars, { views: [view] }).frames.filter(({ level }) => level === 'detail');
  expect(detailed(viewOf(-40, 40)).map(({ radar }) => radar.site.longitude)).toEqual([...Array(16).keys()]);
  expect(detailed(viewOf(-40, 40, 5000))).toEqual([]);
});

test('a radar looks old from half of maxAge, in every step, and is dropped after it', () => {
  const radars = [radarAt('a', 0, [45, 40, 1]), radarAt('b', 0, [45, 40]), radarAt('c', 0, [70])];
  expect(choose(radars)).toMatchObject({ shown: ['a 1', 'b 40 old'], silent: ['c'] });
  expect(choose(radars, { time: NOW - 45 * MINUTE }).shown).toEqual(['a 45', 'b 45 old']);
  expect(choose(radars, { maxAge: Infinity })).toMatchObject({ shown: ['a 1', 'b 40', 'c 70'], silent: [] });
});

test('old data show as old when published once or replayed, and go when their publisher has stopped', () => {
  const folder = (live) => [radarAt('a', 0, [1000], live), radarAt('b', 0, [1100], live)];
  expect(choose(folder(false))).toMatchObject({ shown: ['a 1000 old'], silent: ['b'] });
  expect(choose(folder(true), {}, NOW - MINUTE)).toMatchObject({ shown: ['a 1000 old'], silent: ['b'] });
  expect(choose(folder(true), {}, NOW - 990 * MINUTE)).toMatchObject({ shown: [], silent: ['a', 'b'] });
});

test('a radar whose clock runs hours ahead silences no other', () => {
  const radars = [radarAt('a', 0, [6, 1]), radarAt('b', 0, [-300])];
  expect(choose(radars, {}, NOW)).toMatchObject({ shown: ['a 1', 'b -300'], silent: [] });
});
