// Takes the volumes that the inputs offer, and works through them with each radar in turn.
import { durationText } from '../../verify/time.js';
import { explain } from '../failure.js';
import { labelled, say, utc, warn } from '../output/terminal.js';
import type { Retrieval } from '../retrieval.js';
import type { Threads } from '../threads/threads.js';
import { Agenda, nameOf } from './agenda.js';
import type { PublishedFolder } from './folder.js';
import { withNearest, type Member } from './neighbours.js';
import type { RadarOffers } from './offer.js';
import type { JobMember, MemberResult } from './task.js';
import type { Troubles } from './troubles.js';

interface PublisherOptions {
  folder: PublishedFolder;
  threads: Threads;
  troubles: Troubles;
  retrieval: Retrieval;
  jobs: number;
  keep: number;
  /** How many of a feed's volumes the first look takes. */
  feedBacklog: number;
  isWatching: boolean;
  isQuiet: boolean;
}

/** Downloads that may be under way while every thread is busy, so that a few stalled ones hold up nothing. */
const SPARE_LANES = 8;
/** In ms. The slowest scan takes 15 minutes, and arrives a few minutes after it ends. */
const SILENT_AFTER = 30 * 60_000;

export class Publisher {
  /** How many frames it has written, and how many radars it has been offered. */
  readonly counts = { frames: 0, radars: 0 };
  /** The radar that has waited longest comes first. */
  private readonly agendas = new Map<string, Agenda>();
  private readonly silent = new Set<string>();
  private readonly jobs = new Set<Promise<void>>();

  constructor(private readonly options: PublisherOptions) {}

  /** Notes what a look found. Work starts at `work`. */
  async take(radar: RadarOffers): Promise<void> {
    const { folder, troubles, keep, feedBacklog } = this.options;
    const agenda =
      this.agendas.get(radar.id) ?? new Agenda(radar, { keep, backlog: radar.isRemote ? feedBacklog : keep });
    this.agendas.set(radar.id, agenda);
    this.counts.radars = this.agendas.size;
    this.noteSilence(radar);
    try {
      const skipped = agenda.update(radar, await folder.tidy(radar.id));
      if (skipped > 0) say(`${radar.name}: fell behind; skipping ${counted(skipped, 'volume')} to reach the newest`);
      troubles.clear(`tidying ${radar.id}`);
    } catch (error) {
      troubles.note(`tidying ${radar.id}`, error);
    }
  }

  /** Starts as many jobs as there is room for. Each starts the next when it ends. */
  work(): void {
    const { jobs, retrieval, troubles, isWatching } = this.options;
    const available = [...this.agendas.values()].filter(({ radar }) => !troubles.isResting(radar.id));
    for (const agenda of available) {
      const offer = agenda.waiting.at(-1);
      if (!offer || (isWatching && agenda.running.size > 0)) continue;
      if (this.jobs.size >= jobs + (agenda.radar.isRemote ? SPARE_LANES : 1)) continue;
      const first = { agenda, offer, isPublished: true };
      const members = retrieval.method === 'analysis' ? withNearest(first, available) : [first];
      for (const member of members) if (member.isPublished) member.agenda.start(member.offer);
      this.agendas.delete(agenda.radar.id);
      this.agendas.set(agenda.radar.id, agenda);
      const job = this.publish(members).finally(() => {
        this.jobs.delete(job);
        this.work();
      });
      this.jobs.add(job);
      return this.work();
    }
  }

  /** Resolves once no job is left. */
  async finish(): Promise<void> {
    this.work();
    while (this.jobs.size > 0) await Promise.race(this.jobs);
  }

  private async publish(all: Member[]): Promise<void> {
    const { threads, retrieval } = this.options;
    const loaded = await Promise.all(all.map((member) => this.load(member)));
    const members = all.filter((_, index) => loaded[index]);
    if (!members.some(({ isPublished }) => isPublished)) return;
    const outcome = await threads.run('publish', { members: loaded.filter((job) => job !== undefined), retrieval });
    if ('error' in outcome && members.length > 1) {
      // One radar's fault must not cost its neighbours their winds.
      for (const member of members) if (member.isPublished) await this.publish([member]);
      return;
    }
    for (const [index, member] of members.entries()) {
      const result = 'error' in outcome ? { failures: [`${titleOf(member)}: ${outcome.error}`] } : outcome.value[index];
      if (member.isPublished) await this.store(member, result);
    }
  }

  private async load({ agenda, offer, isPublished }: Member): Promise<JobMember | undefined> {
    const { id, name, credit } = agenda.radar;
    try {
      return { source: await offer.load(), name, credit, isPublished };
    } catch (error) {
      this.options.troubles.note(id, error, name);
      if (isPublished) agenda.finish(offer, 'postponed');
      return undefined;
    }
  }

  private async store(member: Member, { packed, failures }: MemberResult): Promise<void> {
    const { folder, troubles, isWatching, isQuiet } = this.options;
    const { agenda, offer } = member;
    const { id, isRemote } = agenda.radar;
    failures.forEach(troubles.report);
    if (!packed) return agenda.finish(offer, 'unreadable');
    const age = Date.now() - offer.time;
    // Old data that pass through a watched folder are a replay, which pages should not judge by today's clock.
    const live = isRemote || (isWatching && age < 2 * SILENT_AFTER);
    try {
      await folder.add(id, { name: nameOf(offer), end: agenda.endOf(offer), live }, packed.files);
    } catch (error) {
      troubles.note(id, error);
      return agenda.finish(offer, 'postponed');
    }
    troubles.clear(id);
    agenda.finish(offer, 'published');
    this.counts.frames++;
    const { radar, sweeps, warnings } = packed.frame;
    const size = [...packed.files.values()].reduce((sum, { length }) => sum + length, 0);
    const facts = [counted(sweeps.length, 'sweep'), `${Math.ceil(size / 1000)} kB`];
    if (live) facts.push(`${Math.max(0, age / 60_000).toFixed(1)} minutes old`);
    if (!isQuiet) say(`${titleOf(member, radar.simulated)}: ${facts.join(', ')}`);
    warn(warnings.map(({ message }) => explain(message)));
  }

  /** Says once that a radar has fallen silent. */
  private noteSilence({ id, name, volumes, isRemote }: RadarOffers): void {
    const age = Date.now() - (volumes.at(-1)?.time ?? -Infinity);
    if (age < SILENT_AFTER || !(isRemote || this.options.isWatching)) return void this.silent.delete(id);
    if (this.silent.has(id)) return;
    this.silent.add(id);
    warn([
      `${name} is silent: ${age < Infinity ? `its newest volume is ${durationText(age)} old` : 'it has sent no velocity lately'}`,
    ]);
  }
}

function titleOf({ agenda, offer }: Member, simulated?: boolean): string {
  return `${labelled(agenda.radar.name, simulated)}, ${utc(offer.time)}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
