import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { QvapError } from '../../src/radar/errors.js';
import { readAircraftCsv } from '../../src/verify/aircraft/read.js';

const PLAIN = 'height (m),direction,speed (m/s)\n850,270,10.5\n1200,180,20\n';
const WINDS = [
  [850, 10.5, 0],
  [1200, 0, 20],
];
const NEAR_MIDNIGHT = Date.UTC(2001, 10, 15, 0, 45);

function read(file, options) {
  const warnings = [];
  const reports = readAircraftCsv(file, { ...options, onWarning: (warning) => warnings.push(warning) });
  const winds = reports.map(({ height, u, v }) => [
    Math.round(height),
    ...[u, v].map((value) => Math.round(10 * value) / 10 + 0),
  ]);
  return { reports, winds, warnings };
}

describe('readAircraftCsv', () => {
  test.each([
    ['plain', PLAIN],
    [
      'semicolons and decimal commas',
      'Höhe [m];Windrichtung [°];Geschwindigkeit [km/h]\r\n850;270;37,8\r\n1.200;180;72\r\n',
    ],
    ['tabs, feet and knots', 'ALT_FT\tWDIR\tWSPD_KT\n2789\t270\t20.4\n3937\t180\t38.9'],
    ['camel case and quotes', '"gpsAltitudeFt", "windDir", "windSpeedKts"\n"2,789", 270, 20.4\n"3,937", 180, 38.9'],
    ['components', 'z_km|u_ms|v_ms\n0.85|10.5|0\n1.200|0|20'],
    ['titles, blanks and a footer', `sep=,\nFlight 12, "CYVR"\n\n${PLAIN.replace('\n1', '\n,,\n\n1')}# the end`],
    ['a row of units', 'altitude,wind_from_direction,wind_speed\nm,degrees_true,m s-1\n850,270,10.5\n1200,180,20'],
    ['a heading on two lines', PLAIN.replace('speed (m/s)', '"speed\n(m/s)"')],
    ['units in the cells', 'height,direction,speed\n850 m,W,10.5 m/s\n1 200m,180°,72 km/h'],
    ['two files joined', `${PLAIN.replace('1200', 'height (m),direction,speed (m/s)\n1200')}`],
    [
      'spaces',
      '----------\n  PRES HGHT DRCT SKNT\n   hPa    m  deg knot\n----------\n 915.0  850  270 20.4\n 877.0 1200  180 38.9',
    ],
    [
      "the aircraft's own speed beside the wind's",
      'alt (m),speed (kt),heading,wind dir,wind speed (m/s)\n850,180,80,270,10.5\n1200,200,80,180,20',
    ],
    [
      'a pressure altitude beside a true one',
      'pressure altitude (ft),gps altitude (m),dd,ff (m/s)\n9,850,270,10.5\n9,1200,180,20',
    ],
    ['a row of totals', 'flight,height m,u m/s,v m/s\nA,850,10.5,0\nA,1200,0,20\nTotal,2050,10.5,20'],
    ['a degree sign in another code page', Buffer.from(PLAIN.replace('direction', 'direction (\xa1\xe3)'), 'latin1')],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${PLAIN}`)],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(PLAIN, 'utf16le').swap16()],
    ['a code page', Buffer.from(PLAIN.replace('height (m),direction', 'Höhe (m),direction (°)'), 'latin1')],
  ])('reads %s', (_, file) => {
    expect(read(file)).toMatchObject({ winds: WINDS, warnings: [] });
  });

  test('leaves out rows with a code for missing, and says so', () => {
    const gaps = [
      'M,90,5',
      '900,999,5',
      '900,90,-9999',
      '-999,90,5',
      '99999,90,5',
      '900,,5',
      '#DIV/0!,90,NaN',
      '900,VRB,2',
      '900,90,99.9',
    ];
    const { winds, warnings } = read(`${PLAIN}${gaps.join('\n')}\n999,,0`);
    expect(winds).toEqual([...WINDS, [999, 0, 0]]);
    expect(warnings).toEqual(['left out 9 of 12 rows that lack a height or a wind, from line 4']);
  });

  test.each([
    ['lon,lat', '-99.9,49.25', [-99.9, 49.25]],
    ['Longitude (degrees_east),Latitude (degrees_north)', '236.5,−49.25', [-123.5, -49.25]],
    ['lon (°W),lat (°N)', '123.5,49.25', [-123.5, 49.25]],
    ['lat,lng', '49°15′00″ S,123.5W', [-123.5, -49.25]],
    ['lat,lon', '-999,-999', [undefined, undefined]],
  ])('reads the position %s %s', (heading, cells, place) => {
    const [{ longitude, latitude }] = read(`${heading},height m,u m/s,v m/s\n${cells},1,2,3`).reports;
    expect([longitude, latitude]).toEqual(place);
  });

  test.each([
    ['time', '2001-11-15T00:45:00Z'],
    ['validUTC', '2001-11-15 00:45'],
    ['time', '2001-11-14T16:45:00-08:00'],
    ['Date;Time (UTC)', '15.11.2001;0:45:00'],
    ['datetime', '11/15/01 12:45 AM'],
    ['time', '15-Nov-2001 00:45'],
    ['time', '200111150045'],
    ['timeObs', '1005785100'],
  ])('reads the time %s %s', (heading, cells) => {
    expect(read(`${heading};height m;u m/s;v m/s\n${cells};1;2;3`).reports[0].time).toBe(NEAR_MIDNIGHT);
  });

  test('does not guess whether the day or the month is first', () => {
    const file = 'time,height m,u m/s,v m/s\n01/02/2024 12:00,1,2,3';
    expect(read(file)).toMatchObject({ reports: [{ height: 1 }], warnings: [expect.stringContaining('dateOrder')] });
    expect(read(file).reports[0].time).toBeUndefined();
    expect(read(file, { dateOrder: 'mdy' }).reports[0].time).toBe(Date.UTC(2024, 0, 2, 12));
    expect(read(file.replace('time', 'time (dd/mm/yyyy)')).reports[0].time).toBe(Date.UTC(2024, 1, 1, 12));
  });

  test('takes heights from pressure or flight levels, with a warning', () => {
    const warnings = [expect.stringContaining('standard atmosphere')];
    expect(read('pressure (hPa),u (m/s),v (m/s)\n850,1,2\n200,1,2')).toMatchObject({
      winds: [
        [1457, 1, 2],
        [11_784, 1, 2],
      ],
      warnings,
    });
    expect(read('flight level,u (m/s),v (m/s)\n100,1,2')).toMatchObject({ winds: [[3048, 1, 2]], warnings });
  });

  test.each([
    [PLAIN.replace(' (m),', ','), /"height" states no unit.*heightUnit/, { heightUnit: 'm' }],
    [PLAIN.replace(' (m/s)', ''), /"speed" states no unit.*speedUnit/, { speedUnit: 'm/s' }],
    ['height m;u km/h;v km/h\n850;37.8;0\n1.200;0;72', /line 3: "1.200".*could be 1.2 or 1200/, undefined],
    ['height m;dir;speed kt\n850;270;20\n1,200;180;39', /line 3: "1,200".*could be 1.2 or 1200.*decimal/, undefined],
  ])('asks rather than guess: %j', (file, message, options) => {
    expect(() => read(file)).toThrow(message);
    if (options) expect(read(file, options).winds).toEqual(WINDS);
  });

  test('the option decimal settles 1,200', () => {
    const height = (decimal) => read('height m;u m/s;v m/s\n1,200;1;2', { decimal }).reports[0].height;
    expect([height('.'), height(',')]).toEqual([1200, 1.2]);
  });

  test.each([
    ['', 'the file is empty'],
    ['PK\u0003\u0004', 'save the sheet as CSV'],
    ['height m,temperature\n1,2', 'no column for the wind'],
    [PLAIN.replace('height (m)', 'height AGL (m)'), 'no column for the height above sea level'],
    [PLAIN.replace('direction', 'direction to'), '"direction to"'],
    [PLAIN.replace('10.5', '10,5'), 'line 2 has 4 cells under 3 headings'],
    [PLAIN.replace('10.5', '1O.5'), 'line 2: "1O.5" under "speed (m/s)" is not a number'],
    [PLAIN.replace('180', '1800'), 'line 3: "1800" under "direction" is outside'],
    [PLAIN.replace('(m/s)', '(ft)'), 'not a unit of speed'],
    ['height m,u m/s,v m/s,u m/s\n1,2,3,4', 'could be the u'],
    ['height m,u m/s,v m/s,note\n1,2,3,"open\n4,5,6,\n', 'line 2 opens a quote'],
    ['lat,height m,u m/s,v m/s\n1,2,3,4', 'none headed "longitude"'],
    ['height m,u m/s,v m/s\n', 'no row has'],
  ])('names the file and the fault in %j', (text, cause) => {
    const attempt = () => read({ name: 'flight.csv', bytes: Buffer.from(text) });
    expect(attempt).toThrow(/^flight\.csv: /);
    expect(attempt).toThrow(cause);
  });

  test('does not take half a number from a file that was cut off', () => {
    const { winds, warnings } = read('height m,u m/s,v m/s,note\n850,10.5,0,a\n1200,0,2');
    expect([winds, warnings]).toEqual([[WINDS[0]], [expect.stringContaining('from line 3')]]);
  });

  test('refuses an option that contradicts the file', () => {
    expect(() => read(PLAIN, { heightUnit: 'ft' })).toThrow('"height (m)" is in m, but heightUnit says ft');
  });

  test('any damage ends in possible winds or in our own error', () => {
    const edit = fc.tuple(
      fc.nat(PLAIN.length),
      fc.nat(4),
      fc.string({ unit: fc.constantFrom(...'0123456789.,;"\n \t-e#mM'), maxLength: 4 }),
    );
    const property = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const text = edits.reduce((each, [at, cut, added]) => each.slice(0, at) + added + each.slice(at + cut), PLAIN);
      try {
        return readAircraftCsv(text).every(({ height, u, v }) => Math.abs(height) <= 50_000 && Math.hypot(u, v) <= 161);
      } catch (error) {
        return error instanceof QvapError;
      }
    });
    fc.assert(property, { seed: 4, numRuns: 500 });
  });
});
