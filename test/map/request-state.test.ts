import { expect, test } from 'vitest';
import { RequestState } from '../../src/map/source/request-state.js';

const hasRadars = (radars) => (request) => request.radars === radars;

test('only the newest load runs, and a caller whom it no longer serves hears so at once', async () => {
  const state = new RequestState({});
  const older = state.begin({ radars: 'a' });
  const outcome = state.outcome(hasRadars('a'));
  const newer = state.begin({ radars: 'b' });
  expect(await outcome).toBe(false);
  expect([state.isRunning(older), state.isRunning(newer), state.isAwaited()]).toEqual([false, true, false]);
});

test.each([true, false])('a caller whose part a later request keeps shares its outcome: %s', async (isShown) => {
  const state = new RequestState({});
  state.begin({ radars: 'a' });
  const outcome = state.outcome(hasRadars('a'));
  state.begin({ radars: 'a', method: 'profile' });
  expect(state.isAwaited()).toBe(true);
  state.end(isShown);
  expect([await outcome, state.isRunning()]).toEqual([isShown, false]);
});

test('a failure makes the last finished request the wanted one again, if there is one', () => {
  const state = new RequestState({});
  state.begin({ radars: 'bad' });
  state.fail();
  expect(state.wanted).toEqual({ radars: 'bad' });
  state.begin({ radars: 'a' });
  state.succeed('scene of a');
  state.begin({ radars: 'bad' });
  state.fail();
  expect([state.wanted, state.finished.scene]).toEqual([{ radars: 'a' }, 'scene of a']);
});

test('idle waits for a load that begins as another ends', async () => {
  const state = new RequestState({});
  let isIdle = false;
  state.begin({});
  const idle = state.idle().then(() => (isIdle = true));
  state.end(true);
  state.begin({});
  await new Promise(setImmediate);
  expect(isIdle).toBe(false);
  state.end(true);
  expect(await idle).toBe(true);
});

test('a reset answers the callers and forgets the scenes, but not what is wanted', async () => {
  const state = new RequestState({});
  state.begin({ radars: 'a' });
  state.succeed((state.shown = 'scene of a'));
  const load = state.begin({ radars: 'b' });
  const outcome = state.outcome(hasRadars('b'));
  state.reset();
  expect([await outcome, state.isRunning(load)]).toEqual([false, false]);
  expect([state.shown, state.finished.scene, state.wanted]).toEqual([undefined, undefined, { radars: 'b' }]);
});
