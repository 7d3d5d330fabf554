import type { Site } from '../../radar/volume.js';
import { explain } from '../failure.js';
import { listFiles } from '../input/inputs.js';
import { itemsOf, planVolumes, type Planned } from '../input/plan.js';
import type { Harvest, Source } from '../input/sources.js';
import { fail } from '../output/terminal.js';
import { Threads, type Outcome } from './threads.js';

/** A command's run over many files, which reports each bad one and goes on. */
export class Batch {
  readonly threads: Threads;
  readonly failures: string[] = [];

  constructor(private readonly flags: { jobs: number; site?: Site }) {
    this.threads = new Threads(flags.jobs);
  }

  readonly onError = (error: unknown): void => {
    this.failures.push(explain(error));
    fail(explain(error));
  };

  list(paths: string[], except?: string): Promise<string[]> {
    return listFiles(paths, this.onError, except);
  }

  plan(files: string[]): Promise<Planned[]> {
    return planVolumes(files, { site: this.flags.site, threads: this.threads, onError: this.onError });
  }

  /** What a task made of a source, once its failures are reported. */
  itemsOf<Item>(outcome: Outcome<Harvest<Item>>, { files }: Source): Item[] {
    return itemsOf(outcome, files[0], this.onError);
  }
}
