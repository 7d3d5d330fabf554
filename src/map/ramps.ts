// Colour ramps as evenly spaced stops. A library of them would take a tenth of the package's weight.

// Viridis and plasma (Smith and van der Walt) keep their order under colour blindness. Both lack their darkest
// tenth here, which would vanish on a dark map.
export const VIRIDIS = (
  '#482475 #463480 #414487 #3b528b #355f8d #2f6c8e #2a788e #25848e #21918c #1e9c89 ' +
  '#22a884 #2fb47c #44bf70 #5ec962 #7ad151 #9bd93c #bddf26 #dfe318 #fde725'
).split(' ');
export const PLASMA = (
  '#41049d #5601a4 #6a00a8 #7e03a8 #8f0da4 #a11b9b #b12a90 #bf3984 #cc4778 #d6556d ' +
  '#e16462 #ea7457 #f2844b #f89540 #fca636 #feba2c #fcce25 #f7e425 #f0f921'
).split(' ');

/** ColorBrewer's RdBu (Brewer), reversed: blue toward the radar and red away from it. */
export const BLUE_TO_RED =
  '#053061 #2166ac #4393c3 #92c5de #d1e5f0 #f7f7f7 #fddbc7 #f4a582 #d6604d #b2182b #67001f'.split(' ');

/** Turbo (Mikhailov), close to the rainbow that forecasters know for rain. */
export const TURBO = '#23171b #4a58dd #2f9df5 #27d7c4 #4df884 #95fb51 #dedd32 #ffa423 #f65f18 #ba2208 #900c00'.split(
  ' ',
);

/** For R from −1 to 1 in steps of 0.1: brightest at 0.7, where two radial winds agree, and dark where signs differ. */
export const AGREEMENT = Array.from({ length: 21 }, (_, stop) => VIRIDIS[Math.max(0, 18 - 2 * Math.abs(stop - 17))]);

/** ColorBrewer's BrBG, reversed: green where the air converges and rises, and brown where it diverges. */
export const GREEN_TO_BROWN = '#003c30 #01665e #5ab4ac #f5f5f5 #d8b365 #8c510a #543005'.split(' ');

/** ColorBrewer's PuOr, reversed. */
export const PURPLE_TO_ORANGE = '#2d004b #542788 #998ec3 #f7f7f7 #f1a340 #b35806 #7f3b08'.split(' ');
