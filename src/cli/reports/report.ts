import type { Volume } from '../../radar/volume.js';
import type { QiKind } from '../../verify/qi-kind.js';
import { startOf } from '../../verify/time.js';
import type { WindMethod } from '../../wind/winds.js';
import { labelled, plain, utc } from '../output/terminal.js';

/** What a command prints: `text` on stdout, and `warnings` on stderr. */
export interface Report {
  text: string;
  warnings: string[];
}

const QI_TEXTS: Record<QiKind, string> = {
  checked: "checked against the analysis (--no-check gives the paper's)",
  paper: "the paper's (eq. 10), not checked",
  error: 'from the expected error',
};

/** The first lines of a table of winds: whose they are, how they were made, and which QI they have. */
export function heading(
  volumes: Volume[],
  { method, qiKind }: { method: WindMethod; qiKind: QiKind },
  where = '',
): string {
  const scans = volumes.map((volume) => `${labelled(volume.site.name, volume.simulated)}, ${utc(startOf(volume))}`);
  return `${plain(scans.join(' and '))}\nMethod: ${method}${where && `, ${where}`}\nQI: ${QI_TEXTS[qiKind]}\n`;
}
