import { expect, test } from 'vitest';
import { coloringOf, colorScale, fittedTop } from '../../src/map/colors.js';
import { Words } from '../../src/map/locale/words.js';
import { SWEEP_DEFAULTS } from '../../src/map/options.js';

test('a scale takes the first round top that holds the data', () => {
  expect([0, 5.1, 10, 10.1, 47, 83].map((peak) => fittedTop('velocity', peak))).toEqual([5, 6, 10, 15, 50, 100]);
  expect([fittedTop('reflectivity', 55), fittedTop('velocity', undefined)]).toEqual([undefined, undefined]);
});

test('in a loop the top stays until the data outgrow it or fall far short', () => {
  expect([35, 25, 11, 9].map((peak) => fittedTop('velocity', peak, 30))).toEqual([40, 30, 30, 10]);
});

test.each(['divergence', 'vorticity'])('%s is shown in thousandths per second, evenly about zero', (field) => {
  const coloring = coloringOf(field, SWEEP_DEFAULTS, fittedTop(field, 0.0027));
  expect(coloring.range).toEqual([-0.003, 0.003]);
  expect(colorScale(coloring, 'kt', new Words())).toMatchObject({ unit: '× 0.001/s', range: [-3, 3] });
});

test('a warning can be reworded by its code, and text in it is never filled in', () => {
  const words = new Words(undefined, { 'Qvap.Warning.birds': '{radar}: Vogelzug ({message})' });
  expect(words.warning({ code: 'birds', message: '{radar} $&', radarName: 'Ulm' })).toBe('Ulm: Vogelzug ({radar} $&)');
  expect(words.warning({ code: 'file', message: 'Cut {short}' })).toBe('Cut {short}');
});
