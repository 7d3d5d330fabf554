import { describe, expect, test } from 'vitest';
import { readAircraftCsv } from '../../src/verify/aircraft/read.js';
import { describeReal, realBytes } from '../support/real-data.js';

const KNOT = 1852 / 3600;
const RULE = '-'.repeat(56);
const fixed = (cells) => cells.map((cell) => `${cell}`.padStart(7)).join('');

/** A launch with made-up westerlies, whose rows are `[height, humidity, knots]`. */
function wyoming(title, rows) {
  const headings = ['PRES', 'HGHT', 'TEMP', 'DWPT', 'RELH', 'DRCT', 'SKNT', 'THTA'];
  const units = ['hPa', 'm', 'C', 'C', '%', 'deg', 'knot', 'K'];
  const levels = rows.map(([height, humidity, knots]) => [
    '900.0',
    height,
    '5.0',
    humidity && '1.0',
    humidity,
    knots && 270,
    knots,
    '300.0',
  ]);
  return [title, RULE, fixed(headings), fixed(units), RULE, ...levels.map(fixed), ''].join('\n');
}

const spc = (stamp, knots) => `%TITLE%
 ABC   ${stamp}

   LEVEL       HGHT       TEMP       DWPT       WDIR       WSPD
${RULE}
%RAW%
 1000.00,     -7.00,  -9999.00,  -9999.00,  -9999.00,  -9999.00
  900.00,   1000.00,     10.00,  -9999.00,    270.00,     ${knots}.00
%END%

Storm motion, 240, 30
`;

const read = (text, options) =>
  readAircraftCsv(text, options).map(({ height, u, time }) => [height, Math.round(u / KNOT), new Date(time).toJSON()]);

describe("the University of Wyoming's soundings", () => {
  const first = wyoming('01234 Somewhere Observations at 12Z 21 Sep 2025', [
    [500, 80, 10],
    [900, 70, ''],
    [3000, '', 30],
  ]);
  const second = wyoming('01234 Somewhere Observations at 00Z 22 Sep 2025', [[500, 80, 50]]);
  const reports = [
    [500, 10, '2025-09-21T12:00:00.000Z'],
    [3000, 30, '2025-09-21T12:00:00.000Z'],
    [500, 50, '2025-09-22T00:00:00.000Z'],
  ];

  test('are timed by their titles, and a blank cell costs only its own value', () => {
    const warnings = [];
    expect(read(first + second, { onWarning: (warning) => warnings.push(warning) })).toEqual(reports);
    expect(warnings).toEqual([expect.stringMatching(/1 of 4 rows.*line 7/)]);
  });

  test('are read from a saved page, with the indices after each launch', () => {
    const indices =
      '</PRE><H3>Station information</H3><PRE>\n   Station number: 1234\n1000 hPa to 500 hPa thickness: 5700.00\n</PRE>\n';
    const page = [first, second].map((launch) => `<H2>${launch.replace('\n', '</H2>\n<PRE>\n')}${indices}`);
    expect(read(`<HTML>\n<BODY>\n${page.join('')}</HTML>`)).toEqual(reports);
  });

  test('are refused when a launch has lost its headings', () => {
    expect(() => read(first.replace('PRES', 'P?ES') + second)).toThrow(
      'line 6 is a level of a sounding, with no headings',
    );
  });

  test('lose a short row, and never misread it, when their columns are no longer aligned', () => {
    expect(read(first.replace(/ +/g, ' '))).toEqual([reports[0]]);
  });
});

test("the Storm Prediction Center's soundings are in metres and knots, and timed by their titles", () => {
  expect(read(spc('990504/0000', 20) + spc('240101/1200', 35))).toEqual([
    [1000, 20, '1999-05-04T00:00:00.000Z'],
    [1000, 35, '2024-01-01T12:00:00.000Z'],
  ]);
});

describeReal('a real sounding', () => {
  test("Norman's has 47 winds", () => {
    const reports = read(realBytes('faults/99050400.OUN'));
    expect([reports.length, reports[0]]).toEqual([47, [357, -6, '1999-05-04T00:00:00.000Z']]);
  });
});
