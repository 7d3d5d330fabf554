// What the inputs, files and feeds alike, hand to the publisher.
import { createHash } from 'node:crypto';
import manifest from '../../../package.json' with { type: 'json' };
import type { Credit } from '../../published/format.js';
import type { Site } from '../../radar/volume.js';
import type { SourceWithNeighbour } from '../retrieval.js';

export type Place = Pick<Site, 'longitude' | 'latitude'>;

/** A volume that could be published. */
export interface Offer {
  /** The starts of its first and last sweeps, in ms since 1970 UTC. */
  time: number;
  end: number;
  /** It changes whenever the frame would, so a frame with this tag is work already done. */
  tag: string;
  /** False while more of its files are expected. */
  isReady: boolean;
  load(): Promise<SourceWithNeighbour>;
}

/** One radar's volumes, as one look found them. */
export interface RadarOffers {
  /** The name of the radar's folder. */
  id: string;
  /** For the log. */
  name: string;
  position?: Place;
  credit?: Credit;
  /** True for a feed, whose volumes must be downloaded. */
  isRemote: boolean;
  /** Oldest first. */
  volumes: Offer[];
}

export interface Input {
  /**
   * Looks once, and hands over each radar as soon as it is known. Troubles are reported, never thrown. What an earlier
   * look is still busy with is passed over.
   */
  look(take: (radar: RadarOffers) => Promise<void>): Promise<void>;
}

/** A volume's last file is awaited for this many intervals between looks. */
const PATIENCE = 3;

/** The version counts too, since an upgrade may correct the winds, and browsers keep a frame's files for good. */
export function tagOf(...facts: unknown[]): string {
  return createHash('sha256')
    .update(JSON.stringify([manifest.version, facts]))
    .digest('hex')
    .slice(0, 8);
}

/**
 * Nothing marks a volume's last file. It counts as whole once the next has begun, once it has as many parts as the one
 * before it, or once nothing has come for a while. A part that comes later still is published in a new frame.
 */
export function seemsWhole(volumes: { parts: number; changed: number }[], index: number, interval: number): boolean {
  const { parts, changed } = volumes[index];
  const isLast = index === volumes.length - 1;
  return !isLast || parts >= (volumes[index - 1]?.parts ?? 0) || Date.now() - changed >= PATIENCE * interval;
}
