// Writers whose files are known to hold velocity that is positive toward the radar, though labelled "away".
import type { Site } from '../../radar/volume.js';
import { asText, type TreeNode } from '../containers/tree.js';

/** Longitude and latitude of Albis, La Dôle, Monte Lema, Plaine Morte and Weissfluhgipfel. */
const SWISS_RADARS = [
  [8.512, 47.284],
  [6.099, 46.425],
  [8.833, 46.041],
  [7.487, 46.371],
  [9.794, 46.835],
];

/** The writer's name, if it is such a one. Our own exports say for themselves. */
export function doubtedWriter(root: TreeNode, { longitude = NaN, latitude = NaN }: Partial<Site>): string | undefined {
  if (root.attribute('qvap_format_version')) return asText(root.attribute('qvap_sign_unconfirmed')) || undefined;
  const names = root.childNames();
  if (names.some((name) => name.endsWith('_mf_products'))) return 'Météo-France';
  // MeteoSwiss's conversions name no institution, so they go by the radar's place and Py-ART's name for the field.
  const isSwiss = SWISS_RADARS.some(([east, north]) => Math.hypot(east - longitude, north - latitude) < 0.02);
  return isSwiss && names.includes('velocity') ? 'MeteoSwiss' : undefined;
}
