// How both plots of a profile colour its levels.
import type { ProfileLevel } from '../../../verify/profile.js';

const GOOD_QI = 0.5;
const DOUBTFUL_COLOR = '#8f96a1';
/** The layers of a forecaster's hodograph, by their tops in metres. */
const LAYERS: [top: number, color: string][] = [
  [1000, '#d4508e'],
  [3000, '#e0632f'],
  [6000, '#2a9d5c'],
  [9000, '#3d8be0'],
  [Infinity, '#9268d8'],
];

export function isDoubtful({ qi }: ProfileLevel): boolean {
  return qi < GOOD_QI;
}

/** SVG attributes: the colour of the level's layer, or faint grey. */
export function strokeOf(level: ProfileLevel): { color: string; stroke: string; opacity: number } {
  const color = isDoubtful(level) ? DOUBTFUL_COLOR : (LAYERS.find(([top]) => level.height <= top) ?? LAYERS[0])[1];
  return { color, stroke: color, opacity: isDoubtful(level) ? 0.6 : 1 };
}
