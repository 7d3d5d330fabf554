import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { unreadScan, type Part, type ReadContext, type Scan } from '../format.js';
import { hasPosition } from '../volume/group.js';
import { BEAM_WIDTH, type Header } from './archive.js';
import { Cut } from './cuts.js';
import type { PlannedCut, RecordContents } from './messages.js';
import { stationPosition } from './positions.js';
import type { Radial } from './radials.js';

/** TJUA, on Puerto Rico, is a WSR-88D. */
const TDWR_NAME = /^T(?!JUA)/;
/** In ms. A header's time that is further than this from the radials' is wrong. */
const LONGEST_VOLUME = 1_200_000;

/** One volume, as its records come in, in any order. */
export class Gathering {
  readonly cuts = new Map<number, Cut>();
  /** The numbers of the cuts that were passed over on purpose. */
  skipped = new Set<number>();
  pattern?: PlannedCut[];
  private sample?: Radial;
  private isComplete = false;
  private isDamaged = false;
  private hasPreviewed = false;

  constructor(
    private readonly context: ReadContext,
    private readonly header?: Header,
  ) {}

  add({ radials, pattern, isDamaged = false }: RecordContents): void {
    this.pattern ??= pattern;
    this.sample ??= radials[0];
    this.isDamaged ||= isDamaged;
    for (const radial of radials) {
      if (!this.cuts.has(radial.cut)) this.cuts.set(radial.cut, new Cut());
      this.cuts.get(radial.cut)?.add(radial);
      this.isComplete ||= radial.endsVolume;
    }
  }

  /** Gives the caller the first whole Doppler cut, once. Radars scan upward, so it is the lowest. */
  async offerPreview(): Promise<void> {
    if (!this.context.preview || this.hasPreviewed) return;
    const number = this.numbers().find((each) => this.cuts.get(each)?.has('velocity'));
    if (number === undefined || this.cuts.get(number)?.lacking) return;
    this.hasPreviewed = true;
    const scan = this.scanOf(number);
    if (!this.context.wants(scan.elevation)) return;
    const scans = !scan.reflectivity && this.cuts.has(number - 1) ? [scan, this.scanOf(number - 1)] : [scan];
    await this.context.preview({ site: this.site(), scans, quantities: [], warnings: [] });
  }

  toPart(): Part {
    if (!this.sample) throw new QvapError('damaged-file', 'damaged or cut off before its first NEXRAD radial');
    const numbers = this.numbers();
    const last = numbers[numbers.length - 1];
    const quantities = [...this.cuts.values()].flatMap((cut) => cut.radials[0].quantities);
    const part: Part = { site: this.site(), scans: [], quantities, warnings: [], standsAlone: true };
    if (!this.isComplete) {
      const planned = this.pattern ? ` of ${this.pattern.length}` : '';
      part.warnings.push(`cut off, or still being scanned: the volume ends at cut ${last}${planned}`);
    }
    if (this.isDamaged) part.warnings.push('damaged in places, which are left out');

    const missing: number[] = [];
    for (let number = Math.min(1, numbers[0]); number <= last; number++) {
      const cut = this.cuts.get(number);
      if (this.skipped.has(number)) this.addUnread(part, number, this.sample.time);
      else if (number === last && cut?.lacking && !cut.hasEnded) continue;
      else if (!cut || cut.lacking > cut.rays / 2) missing.push(number);
      else this.addScan(part, number, cut);
    }
    if (missing.length > 0) part.warnings.push(`lacks ${missing.length > 1 ? 'cuts' : 'cut'} ${missing.join(', ')}`);
    return part;
  }

  private numbers(): number[] {
    return [...this.cuts.keys()].sort((a, b) => a - b);
  }

  private scanOf(number: number): Scan {
    const scan = (this.cuts.get(number) as Cut).toScan(this.pattern?.[number - 1]?.elevation);
    return { ...scan, beamWidth: TDWR_NAME.test(this.station()) ? BEAM_WIDTH.tdwr : BEAM_WIDTH.wsr88d };
  }

  private addScan(part: Part, number: number, cut: Cut): void {
    const scan = this.scanOf(number);
    if (!this.context.wants(scan.elevation)) {
      part.scans.push(unreadScan({ time: scan.time, elevation: scan.elevation }, scan.velocity ? ['velocity'] : []));
      return;
    }
    part.scans.push(scan);
    if (!scan.velocity) return;
    const sweep = `the ${scan.elevation.toFixed(1)}° sweep`;
    if (cut.lacking > 0) part.warnings.push(`${sweep} lacks ${cut.lacking} of its ${cut.rays} rays`);
  }

  /** Its own time is not known, so it takes the volume's. */
  private addUnread(part: Part, number: number, radialTime: number): void {
    const planned = this.pattern?.[number - 1];
    const start = this.header?.time ?? NaN;
    const time = Math.abs(start - radialTime) < LONGEST_VOLUME ? start : radialTime;
    if (planned?.hasVelocity) part.scans.push(unreadScan({ time, elevation: planned.elevation }, ['velocity']));
  }

  private station(): string {
    return this.sample?.station || this.header?.station || '';
  }

  private site(): Partial<Site> {
    const name = this.station();
    const stored = this.sample?.position ?? {};
    return { name, ...(hasPosition(stored) ? stored : stationPosition(name)) };
  }
}
