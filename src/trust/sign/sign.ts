// Some files store velocity as positive toward the radar, whatever their label says. Only the data can tell.
import type { Site, Volume } from '../../radar/volume.js';
import { signByFall } from './fall.js';
import { signByMotion } from './motion.js';
import { signBetween } from './neighbour.js';
import { samplesOf, type Sample } from './samples.js';

/** Degrees of longitude and of latitude within which two sites are one. */
const SAME_PLACE = 0.002;
/** A radar's own evidence outweighs the presumption that this many others are right. */
const EVIDENCE_WEIGHT = 2.5;

/** What the sign of one radar is judged by. */
export interface SignCase {
  /** Every sweep, as measured. */
  whole: Volume;
  /** The low sweeps, cleaned, with only the gates that are wind. */
  wind: Volume;
}

/** `disputed` radars contradict each other, and nothing shows which is right. */
export type SignVerdict = { sign: 'presumed' | 'unconfirmed' } | { sign: 'reversed' | 'disputed'; evidence: string };

/** Judges the sign of each radar. `previous` holds other times of any of them. */
export function judgeSigns(radars: SignCase[], previous: Volume[]): SignVerdict[] {
  const sampled: Sample[][] = [];
  const samples = (radar: number): Sample[] => (sampled[radar] ??= samplesOf(radars[radar].wind));
  const times = [...previous, ...radars.map(({ whole }) => whole)];
  const own = radars.map(({ whole, wind }, radar) => {
    const fall = signByFall(whole.sweeps);
    let motion = 0;
    for (const other of times) {
      if (other !== whole && isSameSite(other.site, whole.site)) motion ||= signByMotion(wind, other, samples(radar));
    }
    return { fall, sign: Math.sign(fall + motion) };
  });
  const link = (a: number, b: number): number =>
    isSameSite(radars[a].wind.site, radars[b].wind.site)
      ? 0
      : signBetween(radars[a].wind, radars[b].wind, () => samples(a));

  const verdicts: SignVerdict[] = [];
  for (const group of groupsOf(radars.length, link)) {
    let vote = 0;
    for (const [radar, side] of group) {
      vote += side * (own[radar].sign * EVIDENCE_WEIGHT || +!radars[radar].whole.signUnconfirmed);
    }
    for (const [radar, side] of group) {
      const opponent = [...group].find(([, other]) => other !== side)?.[0];
      const evidence =
        own[radar].fall < 0
          ? 'its rain rises in the steep sweeps'
          : own[radar].sign < 0
            ? 'its echo moves against its wind'
            : opponent === undefined
              ? 'it agrees with a neighbour that is reversed'
              : `its velocities are opposite to those of ${radars[opponent].whole.site.name}`;
      const sign = own[radar].sign || side * vote;
      if (sign < 0) verdicts[radar] = { sign: 'reversed', evidence };
      else if (sign === 0 && opponent !== undefined) verdicts[radar] = { sign: 'disputed', evidence };
      else verdicts[radar] = { sign: sign === 0 && radars[radar].whole.signUnconfirmed ? 'unconfirmed' : 'presumed' };
    }
  }
  return verdicts;
}

/** Radars whose signs are tied together. Each has a side: 1 if it has the sign of its group's first, and else −1. */
function groupsOf(count: number, link: (a: number, b: number) => number): Map<number, number>[] {
  const left = new Set(Array(count).keys());
  const groups = [];
  for (const first of left) {
    left.delete(first);
    const group = new Map([[first, 1]]);
    // The loop also visits the radars that it adds.
    for (const [member, side] of group) {
      for (const other of left) {
        const relation = link(member, other);
        if (relation === 0) continue;
        group.set(other, side * relation);
        left.delete(other);
      }
    }
    groups.push(group);
  }
  return groups;
}

function isSameSite(a: Site, b: Site): boolean {
  return Math.abs(a.longitude - b.longitude) < SAME_PLACE && Math.abs(a.latitude - b.latitude) < SAME_PLACE;
}
