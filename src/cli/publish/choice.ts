import { createHash } from 'node:crypto';
import { locator } from '../../geo/locate.js';
import type { Place } from './offer.js';

/** The flags that choose among the radars of all inputs. */
export interface Choice {
  radar?: string[];
  near?: [longitude: number, latitude: number];
  /** Metres from `near`. */
  within: number;
  share?: { number: number; of: number };
}

export function distanceBetween(a: Place, b: Place): number {
  return locator({ ...a, name: '', altitude: 0 })(b.longitude, b.latitude).distance;
}

export function isNear({ near, within }: Choice, position: Place): boolean {
  return !near || distanceBetween({ longitude: near[0], latitude: near[1] }, position) <= within;
}

/** Whether a radar that goes by any of these names is chosen. */
export function isNamed({ radar }: Choice, ...names: string[]): boolean {
  return radar?.some((wanted) => names.some((name) => name.toLowerCase() === wanted.toLowerCase())) ?? true;
}

/** A radar's share follows from its name alone, so machines agree on it whichever radars each of them has seen. */
export function isInShare({ share }: Choice, id: string): boolean {
  return !share || createHash('sha256').update(id).digest().readUInt32BE() % share.of === share.number - 1;
}
