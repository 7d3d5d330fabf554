import type { WarningCode } from '../../radar/warnings.js';

/**
 * Every string that the layers and controls show, in English, by the key that replaces it. Words in braces are filled in.
 *
 * @example
 * console.log(Object.keys(QVAP_STRINGS));
 */
export const QVAP_STRINGS = {
  'Qvap.Field.qi': 'Quality index (QI)',
  'Qvap.Field.f1': 'F1, wind along the beam',
  'Qvap.Field.f2': 'F2, smoothness in azimuth',
  'Qvap.Field.f3': 'F3, narrow spectrum',
  'Qvap.Field.error': 'Expected error',
  'Qvap.Field.speed': 'Wind speed',
  'Qvap.Field.height': 'Height above sea level',
  'Qvap.Field.velocity': 'Radial velocity, cleaned',
  'Qvap.Field.raw-velocity': 'Radial velocity, as measured',
  'Qvap.Field.observed': 'Observed radial wind',
  'Qvap.Field.projected': 'Projected radial wind',
  'Qvap.Field.projected-qi': 'QI of the projected wind',
  'Qvap.Field.r': 'Index R (0.71 is exact)',
  'Qvap.Field.reflectivity': 'Reflectivity',
  'Qvap.Field.spectrum-width': 'Spectrum width',
  'Qvap.Field.divergence': 'Divergence',
  'Qvap.Field.vorticity': 'Vorticity',

  'Qvap.Ends.radial': 'Toward|Away',
  'Qvap.Ends.divergence': 'Converging|Diverging',
  'Qvap.Ends.vorticity': 'Clockwise|Anticlockwise',

  'Qvap.Mask.overlap': 'Overlap of radars',
  'Qvap.Mask.overlap-3d': 'Beams at matching heights',
  'Qvap.Mask.dual-doppler': 'Dual-Doppler lobes',
  'Qvap.Mask.blockage': 'Hidden by terrain',

  'Qvap.Legend': 'Legend',
  'Qvap.Legend.Barbs': 'Barbs are in knots: 10 kt = {speed}',
  'Qvap.Legend.Significant': 'Analysis only, where above its error',
  'Qvap.Legend.Draft': 'Grey: not yet checked',
  'Qvap.Legend.Stale': 'Grey: old data ({count} of {total} radars)',
  'Qvap.Legend.StormRelative': 'Storm-relative: motion from {direction}° at {speed} removed',
  'Qvap.Legend.Age': '{age} ago',
  'Qvap.Legend.Warnings': 'Warnings ({count})',

  'Qvap.Sweep': 'Sweep',
  'Qvap.Sweep.Picker': 'Sweep picker',
  'Qvap.Sweep.AndQuality': 'Sweep and quality',
  'Qvap.Sweep.One': 'Sweep {number}: {elevations}',
  'Qvap.Sweep.Several': 'Sweeps',
  'Qvap.Sweep.All': 'All sweeps',
  'Qvap.Sweep.Slice': 'Constant height',
  'Qvap.Sweep.NoRadar': 'No radar yet',
  'Qvap.Sweep.MinQi': 'Minimum QI',
  'Qvap.Sweep.Masks': 'Masks',
  'Qvap.Sweep.StormDirection': 'Storm from',
  'Qvap.Sweep.StormSpeed': 'Storm speed',

  'Qvap.Readout': 'Readout',
  'Qvap.Readout.Hint': 'Point or tap for values',
  'Qvap.Readout.From': 'From',
  'Qvap.Readout.Factors': 'F1 F2 F3',
  'Qvap.Readout.Error': 'Error',
  'Qvap.Readout.Field': 'Field',
  'Qvap.Readout.Radar': 'Radar',
  'Qvap.Readout.AboveSea': '{height} MSL',

  'Qvap.Time': 'Time',
  'Qvap.Time.Loop': 'Time loop',
  'Qvap.Time.Play': 'Play',
  'Qvap.Time.Pause': 'Pause',
  'Qvap.Time.Frame': '{time}, {number} of {count}',
  'Qvap.Time.Clock': '{hour}:{minute} UTC',
  'Qvap.Time.Date': '{year}-{month}-{day}',

  'Qvap.Verification': 'Against a second radar',
  'Qvap.Verification.Headings': 'Winds of|QI ≥|Ratio|MAE (m/s)|Count',
  'Qvap.Verification.NeedsTwo': 'This needs two radars.',
  'Qvap.Verification.checked': 'QI is QVAP’s, checked against the analysis.',
  'Qvap.Verification.paper': 'QI is the paper’s, unchecked.',
  'Qvap.Verification.error': 'QI comes from the stated error.',

  'Qvap.Profile': 'Wind profile',
  'Qvap.Profile.Hint': 'Click the map for a wind profile',
  'Qvap.Profile.Hodograph': 'Hodograph ({unit})',
  'Qvap.Profile.Barbs': 'Barbs (kt), km MSL',
  'Qvap.Profile.Doubtful': 'Grey: QI below 0.5',
  'Qvap.Profile.Close': 'Close',

  'Qvap.Qi': 'QI',
  'Qvap.Height': 'Height',
  'Qvap.Uncertain': 'Direction uncertain',
  'Qvap.StormRelative': 'Storm-relative',
  'Qvap.Simulated': 'Simulated',
  'Qvap.Draft': 'Draft',
  'Qvap.Stale': 'Old data',
  'Qvap.Loading': 'Loading',
  'Qvap.NoData': 'No data here',
  'Qvap.Compass': 'N|NNE|NE|ENE|E|ESE|SE|SSE|S|SSW|SW|WSW|W|WNW|NW|NNW',
  'Qvap.DecimalPoint': '.',
  'Qvap.Thousands': ',',
};

/**
 * Strings to show in place of the English ones: any of {@link QVAP_STRINGS}, a unit such as `Qvap.Unit.kt`, or a
 * warning such as `Qvap.Warning.birds`, which may hold `{radar}` and the English `{message}`.
 */
export type QvapLocale = Partial<
  Record<keyof typeof QVAP_STRINGS | `Qvap.Unit.${string}` | `Qvap.Warning.${WarningCode}`, string>
>;
