import { expect, test } from 'vitest';
import { radarMasks } from '../../src/geo/masks.js';
import { ALDERGROVE, VICTORIA } from '../../src/radar/presets.js';

test("the paper's two sites share 18,892 km²", async () => {
  const { features } = await radarMasks([ALDERGROVE, VICTORIA], { kinds: ['overlap'] });
  expect(features.map(({ properties }) => properties.radars)).toEqual([['Aldergrove', 'Victoria']]);
  expect(Math.abs(features[0].properties.area / 18_892e6 - 1)).toBeLessThan(0.002);
});
