import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bunzip } from '../../src/formats/nexrad/bzip2.js';
import { bzip2 } from '../support/bzip2.js';

const isSame = (found, bytes) => found !== undefined && Buffer.compare(found, bytes) === 0;
const repeat = (text, times) => new Uint8Array(Buffer.from(text.repeat(times), 'latin1'));

/** All 256 values, the higher ones so seldom that their codes are long. */
function noise(length) {
  let state = 1;
  const random = () => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
  return new Uint8Array(length).map((_, index) => (index < 256 ? index : -6 * Math.log(random())));
}

const SAMPLES = Object.entries({
  nothing: new Uint8Array(0),
  'one byte': repeat('x', 1),
  'a run of four at the end': repeat('abbbb', 1),
  'a text that repeats itself': repeat('abc', 3000),
  'runs whose count equals their byte': repeat('\x01'.repeat(5) + '\0'.repeat(4), 99),
  'a long run': new Uint8Array(3e6),
  noise: noise(120_000),
});

it.each(SAMPLES)('unpacks %s', (_, bytes) => {
  expect(isSame(bunzip(bzip2(bytes)), bytes)).toBe(true);
});

it('unpacks any mix of runs, in blocks of any size', () => {
  const run = fc.tuple(fc.oneof(fc.nat(2), fc.nat(255)), fc.oneof(fc.nat(6), fc.nat(600)));
  const property = fc.property(fc.array(run, { size: 'medium' }), fc.integer({ min: 20, max: 900 }), (runs, size) => {
    const bytes = Uint8Array.from(runs.flatMap(([byte, length]) => Array(length).fill(byte)));
    return isSame(bunzip(bzip2(bytes, size)), bytes);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it('gives the right bytes or nothing, whatever is cut or changed', () => {
  const bytes = noise(3000);
  const packed = bzip2(bytes, 2000);
  for (let length = 0; length < packed.length; length++) expect(bunzip(packed.subarray(0, length))).toBeUndefined();
  const change = fc.tuple(fc.oneof(fc.nat(250), fc.noBias(fc.nat(packed.length - 1))), fc.nat(255));
  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
    const corrupt = packed.slice();
    for (const [at, value] of changes) corrupt[at] = value;
    const found = bunzip(corrupt);
    return found === undefined || isSame(found, bytes);
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
  expect(isSame(bunzip(packed), bytes)).toBe(true);
});

it('agrees with the bzip2 command, on full blocks too', ({ skip }) => {
  const native = (flag, input) => spawnSync('bzip2', [flag], { input, maxBuffer: 1e8 }).stdout;
  if (!native('-9', '')) skip('the bzip2 command is not installed');
  for (const bytes of [...SAMPLES.map(([, sample]) => sample), noise(2e6)]) {
    expect(isSame(bunzip(native('-9', bytes)), bytes)).toBe(true);
  }
});
