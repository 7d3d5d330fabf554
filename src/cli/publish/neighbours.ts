// The analysis is better where two radars see the same air. A whole network would be too large to analyse at once and
// would wait for its slowest radar, so each volume is analysed with those of its nearest neighbours that are at hand.
import type { Agenda } from './agenda.js';
import { distanceBetween } from './choice.js';
import type { Offer } from './offer.js';

export interface Member {
  agenda: Agenda;
  offer: Offer;
  isPublished: boolean;
}

const MOST_NEIGHBOURS = 3;
/** In metres. Radars further apart share little air that both see low down. */
const FARTHEST = 300_000;
/** Volumes that start within this many ms of one another see the same weather. */
const SAME_TIME = 5 * 60_000;

/** A volume with its neighbours. One that is waiting, and whose own neighbours are all here, is published too. */
export function withNearest(first: Member, agendas: Agenda[]): Member[] {
  const members = [first, ...nearestTo(first, agendas)];
  const isHere = ({ offer }: Member): boolean => members.some((member) => member.offer === offer);
  for (const member of members.slice(1)) {
    member.isPublished = member.agenda.waiting.includes(member.offer) && nearestTo(member, agendas).every(isHere);
  }
  return members;
}

function nearestTo({ agenda: own, offer: { time } }: Member, agendas: Agenda[]): Member[] {
  const { position } = own.radar;
  const lag = (offer: Offer): number => Math.abs(offer.time - time);
  const candidates = agendas.flatMap((agenda) => {
    const distance = position && agenda.radar.position ? distanceBetween(position, agenda.radar.position) : Infinity;
    if (agenda === own || distance > FARTHEST) return [];
    const [offer] = agenda.usable().sort((a, b) => lag(a) - lag(b));
    return offer && lag(offer) < SAME_TIME ? [{ agenda, offer, isPublished: false, distance }] : [];
  });
  return candidates.sort((a, b) => a.distance - b.distance).slice(0, MOST_NEIGHBOURS);
}
