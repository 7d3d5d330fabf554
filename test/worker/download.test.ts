import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloader } from '../../src/worker/network/download.js';
import { queue } from '../../src/worker/network/queue.js';
import { serve } from '../support/server.js';

let server;
beforeAll(async () => (server = await serve(import.meta.dirname)));
afterAll(() => server.close());

const direct = { prepare: async (url) => ({ url }) };
/** A second of the downloader's lasts 30 ms here. */
const SECOND = 30;

/** Downloads from a path that gives these answers in turn: a status, with any headers, or a function of the response. */
async function outcomeOf(answers, options) {
  let tries = 0;
  server.files.set('/radar.h5', (response) => {
    const answer = answers[Math.min(tries++, answers.length - 1)];
    if (typeof answer === 'function') answer(response);
    else response.writeHead(...[answer].flat()).end('data');
  });
  const result = await downloader(direct, SECOND)(`${server.url}/radar.h5?key=secret`, options).then(
    ({ bytes }) => ({ text: Buffer.from(bytes).toString() }),
    ({ code, message, status }) => ({ code, message, status }),
  );
  return { ...result, tries };
}

test('a busy server and a broken connection are tried again', async () => {
  const cutOff = (response) => response.writeHead(200, { 'content-length': 99 }).write('da', () => response.destroy());
  expect(await outcomeOf([503, cutOff, 200])).toEqual({ text: 'data', tries: 3 });
  expect(await outcomeOf([[429, { 'retry-after': '3' }], 200])).toEqual({ text: 'data', tries: 2 });
});

test.each([
  [404, {}, 1],
  [401, {}, 1],
  [500, {}, 3],
  [429, { 'retry-after': '3600' }, 1],
])('the status %i with %o ends in an error that carries it, after %i tries', async (status, headers, tries) => {
  const message = `radar.h5: the server answered ${status}`;
  expect(await outcomeOf([[status, headers]])).toEqual({ code: 'network', message, status, tries });
});

test('a download that stalls is given up, before its first byte or after it', async () => {
  const stalled = { code: 'network', message: 'radar.h5: stalled: no data for 20 s', tries: 1 };
  expect(await outcomeOf([() => {}])).toEqual(stalled);
  expect(await outcomeOf([(response) => response.write('da')])).toEqual(stalled);
});

test('a slow download that keeps coming is not given up', async () => {
  const trickle = async (response) => {
    for (const letter of 'slow but sure')
      await new Promise((next) => setTimeout(() => response.write(letter, next), 2 * SECOND));
    response.end();
  };
  expect(await outcomeOf([trickle])).toEqual({ text: 'slow but sure', tries: 1 });
});

test('a file is stopped at its limit, whether or not it states its size', async () => {
  for (const headers of [{ 'content-length': 4 }, { 'transfer-encoding': 'chunked' }]) {
    expect(await outcomeOf([[200, headers]], { mostBytes: 3 })).toMatchObject({ code: 'over-limit', tries: 1 });
  }
});

test('a custom protocol that is no longer wanted is cancelled', async () => {
  const controller = new AbortController();
  const tickets = [];
  const page = {
    ...direct,
    loadProtocol: (_request, _kind, ticket) => new Promise(() => (tickets.push(ticket), controller.abort())),
    cancelProtocol: (ticket) => tickets.push(ticket),
  };
  await expect(downloader(page)('store://radar', { signal: controller.signal })).rejects.toThrow(/abort/);
  expect(tickets).toEqual([1, 1]);
});

test('a queue keeps its order and its limit, past a task that fails', async () => {
  const inTurn = queue(2);
  const log = [];
  const task = (name) => async () => {
    log.push(`+${name}`);
    await new Promise(setImmediate);
    log.push(`-${name}`);
    if (name === 'a') throw new Error('failed');
  };
  await Promise.allSettled([...'abcd'].map((name) => inTurn(task(name))));
  expect(log.join(' ')).toBe('+a +b -a +c -b +d -c -d');
});
