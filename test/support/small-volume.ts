import { expect } from 'vitest';

export const SITE = { name: 'Testville', longitude: 12.5, latitude: 47.25, altitude: 820 };
export const NOON = Date.UTC(2024, 4, 17, 12);

/** Values that tell each gate's azimuth and range, so that a misplaced ray or gate shows. */
const PATTERNS = {
  velocity: (azimuth, range) => 10 * Math.sin((azimuth * Math.PI) / 180) + range / 5000,
  reflectivity: (azimuth, range) => azimuth / 10 + range / 1000,
  spectrumWidth: (azimuth, range) => 1 + azimuth / 200 + range / 20_000,
};

/** A sweep of 36 rays × 12 gates, whose gate 3 is missing. `changes` may replace any part of it. */
export function smallSweep(changes = {}) {
  const { gates = 12, firstGate = 250, gateSpacing = 500 } = changes;
  const azimuths = Float32Array.from(changes.azimuths ?? Array.from({ length: 36 }, (_, ray) => 5 + 10 * ray));
  const fields = Object.entries(PATTERNS).map(([name, pattern]) => [
    name,
    new Float32Array(azimuths.length * gates).map((_, index) =>
      index % gates === 3
        ? NaN
        : pattern(azimuths[Math.floor(index / gates)], firstGate + (index % gates) * gateSpacing),
    ),
  ]);
  const heading = { time: NOON, elevation: 0.5, nyquist: 16, gates, firstGate, gateSpacing };
  return { ...heading, ...Object.fromEntries(fields), ...changes, azimuths };
}

/** One small sweep for each elevation, 20 s apart. */
export function smallVolume(elevations = [0.5, 1.5, 3.5], { site = SITE, time = NOON, ...changes } = {}) {
  return {
    site,
    sweeps: elevations.map((elevation, index) => smallSweep({ elevation, time: time + index * 20_000, ...changes })),
  };
}

export function expectField(found, expected, tolerance) {
  expect(found?.length).toBe(expected?.length);
  const isWrong = (value, index) =>
    Number.isNaN(value) ? !Number.isNaN(found[index]) : !(Math.abs(found[index] - value) <= tolerance);
  expect(expected?.findIndex(isWrong) ?? -1).toBe(-1);
}

/** Holds if what was read is what was written, with fields to within `tolerance`. */
export function expectSweeps(found, expected, tolerance = 0.006) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((sweep, index) => {
    const { time, gates, firstGate, gateSpacing } = sweep;
    expect(found[index]).toMatchObject({ time, gates, firstGate, gateSpacing });
    expect(found[index].elevation).toBeCloseTo(sweep.elevation, 2);
    expectField(found[index].azimuths, sweep.azimuths, 0.01);
    for (const name of Object.keys(PATTERNS)) expectField(found[index][name], sweep[name], tolerance);
  });
}
