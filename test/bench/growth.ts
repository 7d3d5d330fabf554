import { inChild, report } from './measure.js';

export function benchGrowth() {
  for (const what of ['gates', 'radars', 'time steps']) {
    const [usual, tenfold] = [inChild(what, 1), inChild(what, 10)];
    report(`Time at 10 times the ${what} (simulated)`, tenfold.ms, usual.ms, { atMost: 12 });
    report(`Memory added at 10 times the ${what} (simulated)`, tenfold.bytes / 1e6, usual.bytes / 1e6, {
      atMost: 12,
      unit: 'MB',
    });
  }
  const [one, ten] = [1, 10].map((times) => inChild('radars in an analysis', times).bytes / 1e6);
  report('Memory added at 10 times the radars in an analysis (simulated)', ten, one, { atMost: 12, unit: 'MB' });
}
