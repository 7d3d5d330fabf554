// Decides which of one radar's volumes to publish. It does no work itself.
import { frameName, frameTime } from '../../published/format.js';
import type { Offer, RadarOffers } from './offer.js';

/** When the newest volume is unreadable, the one before it is still worth showing. Older ones are not. */
const FALLBACKS = 1;

export class Agenda {
  /** The volumes to publish, oldest first. */
  waiting: Offer[] = [];
  /** The tags of the volumes that are being worked on, and of those that could not be read. */
  readonly running = new Set<string>();
  private bad = new Set<string>();
  /** Volumes from this time on are wanted. */
  private floor?: number;
  private newest = -Infinity;
  private listed: string[] = [];

  constructor(
    public radar: RadarOffers,
    /** How many volumes the first look may take, and how many frames the folder keeps. */
    private readonly limits: { backlog: number; keep: number },
  ) {}

  /** Takes in a look and the frames that are published. Gives how many volumes were passed over to reach the newest. */
  update(radar: RadarOffers, listed: string[]): number {
    this.radar = radar;
    this.listed = listed;
    this.bad = new Set(radar.volumes.map(({ tag }) => tag).filter((tag) => this.bad.has(tag)));
    const usable = this.usable();
    const newest = usable.at(-1)?.time ?? -Infinity;
    let skipped = 0;
    if (newest > this.newest) {
      const floor = this.floor === undefined ? usable.slice(-this.limits.backlog)[0].time : newest;
      const from = this.floor ?? frameTime(listed.at(-1) ?? '');
      const isLeftBehind = (offer: Offer): boolean => offer.time >= from && offer.time < floor;
      skipped = usable.filter((offer) => isLeftBehind(offer) && this.isOpen(offer) && !this.revises(offer)).length;
      [this.floor, this.newest] = [floor, newest];
    }
    this.choose();
    return skipped;
  }

  /** The volumes that are whole and not known to be unreadable. */
  usable(): Offer[] {
    return this.radar.volumes.filter(({ isReady, tag }) => isReady && !this.bad.has(tag));
  }

  start(offer: Offer): void {
    this.running.add(offer.tag);
    this.waiting = this.waiting.filter(({ tag }) => tag !== offer.tag);
  }

  /** A volume that is `postponed` waits for the next look. */
  finish(offer: Offer, outcome: 'published' | 'unreadable' | 'postponed'): void {
    this.running.delete(offer.tag);
    if (outcome === 'published') this.listed = [...this.listed, nameOf(offer)].sort();
    if (outcome !== 'unreadable') return;
    this.bad.add(offer.tag);
    const fallback = this.fallback();
    if (fallback && this.isOpen(fallback) && !this.waiting.includes(fallback)) this.waiting.push(fallback);
  }

  /** The last time of a frame that this volume would replace. It stops short of the radar's next volume. */
  endOf(offer: Offer): number {
    const next = this.radar.volumes.find(({ time }) => time > offer.time);
    return Math.max(offer.time, Math.min(offer.end, (next?.time ?? Infinity) - 1000));
  }

  private choose(): void {
    const fallback = this.fallback();
    // A frame older than all of a full folder's would be retired as soon as it was written.
    const oldest =
      this.listed.length >= this.limits.keep ? frameTime(this.listed.at(-this.limits.keep) ?? '') : -Infinity;
    const isWanted = (offer: Offer): boolean =>
      (offer.time >= (this.floor ?? Infinity) && offer.time >= oldest) || offer === fallback || this.revises(offer);
    this.waiting = this.usable().filter((offer) => this.isOpen(offer) && isWanted(offer));
  }

  private fallback(): Offer | undefined {
    const latest = this.radar.volumes.filter(({ isReady }) => isReady).slice(-1 - FALLBACKS);
    const offer = latest.findLast(({ tag }) => !this.bad.has(tag));
    return offer && !(offer.time < frameTime(this.listed.at(-1) ?? '')) ? offer : undefined;
  }

  private isOpen(offer: Offer): boolean {
    return !this.running.has(offer.tag) && !this.listed.includes(nameOf(offer));
  }

  /** Whether a published frame holds this volume as it was before, say without a sweep that came late. */
  private revises(offer: Offer): boolean {
    const [first, last] = [nameOf({ ...offer, tag: '' }), nameOf({ time: this.endOf(offer), tag: '~' })];
    return this.listed.some((name) => name >= first && name <= last);
  }
}

export function nameOf({ time, tag }: Pick<Offer, 'time' | 'tag'>): string {
  return frameName(time, tag);
}
