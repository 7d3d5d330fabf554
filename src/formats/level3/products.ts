import { QvapError } from '../../radar/errors.js';
import type { MomentName } from '../format.js';

export interface Product {
  moment: MomentName;
  /** In metres. The file gives only a scale for drawing. */
  gateSpacing: number;
  /** Of two products with one moment, the finer has the lower rank. */
  rank: number;
  isTdwr?: boolean;
}

const PRODUCTS: Record<number, Product | undefined> = {
  94: { moment: 'reflectivity', gateSpacing: 1000, rank: 1 },
  99: { moment: 'velocity', gateSpacing: 250, rank: 1 },
  153: { moment: 'reflectivity', gateSpacing: 250, rank: 0 },
  154: { moment: 'velocity', gateSpacing: 250, rank: 0 },
  180: { moment: 'reflectivity', gateSpacing: 150, rank: 0, isTdwr: true },
  182: { moment: 'velocity', gateSpacing: 150, rank: 0, isTdwr: true },
};

const OTHER_PRODUCTS: Record<string, number[]> = {
  "storm-relative velocity, which is no wind: the storm's motion has been taken out": [55, 56],
  'velocity in 16 levels or fewer, too coarse for winds': [22, 23, 24, 25, 26, 27, 183],
  'reflectivity in 16 levels or fewer': [16, 17, 18, 19, 20, 21, 181, 187],
  'long-range reflectivity': [186],
  'spectrum width': [28, 29, 30, 155, 185],
  'a status message': [2, 152],
  'composite reflectivity': [35, 36, 37, 38, 65, 66, 67, 90, 97, 98],
  'hybrid scan reflectivity': [32, 33],
  'echo tops': [41, 135],
  'a VAD wind profile': [48],
  'vertically integrated liquid': [57, 134],
  'storm tracks or features': [58, 59, 60, 61, 62, 141, 143],
  precipitation: [31, 78, 79, 80, 81, 82, 138, 169, 170, 171, 172, 173, 174, 175, 176],
  'differential reflectivity': [158, 159],
  'the correlation coefficient': [160, 161, 167],
  'differential phase': [162, 163, 168],
  'hydrometeor classes': [164, 165, 177],
  'the melting layer': [166],
};

/** Refuses, by name, any product but digital velocity and its reflectivity. */
export function productOf(code: number): Product {
  const product = PRODUCTS[code];
  if (product) return product;
  const name = Object.keys(OTHER_PRODUCTS).find((each) => OTHER_PRODUCTS[each].includes(code));
  throw otherProduct(`product ${code}${name ? `, ${name}` : ''}`);
}

export function otherProduct(what: string): QvapError {
  const wanted = 'winds need digital velocity (product 99, 154 or 182, such as N0U, N0G or TV0)';
  return new QvapError('unsupported-format', `NEXRAD Level III ${what}; ${wanted}`);
}
