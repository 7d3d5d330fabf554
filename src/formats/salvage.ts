import { messageOf, QvapError } from '../radar/errors.js';
import { checkLimit, volumeBudget } from '../radar/limits.js';
import { printable } from './bytes.js';
import { unreadScan, type MomentName, type Part, type ReadContext, type Scan } from './format.js';

const CUT_OFF = 'cut off';

/** For files that were joined end to end, which is no archive. */
export const MORE_FOLLOWS = 'another file is joined to its end, and is not read; pack files with tar or zip';

export function cutOff(length: number, statedLength: number): string {
  return `${CUT_OFF} after ${length} of its ${statedLength} bytes`;
}

/** What a scan's headers say, before its data are touched. */
export interface ScanPlan {
  heading: Pick<Scan, 'time' | 'elevation'>;
  /** The lowest elevation among its rays, where they are several turns. */
  lowest?: number;
  moments: MomentName[];
  size(): [rays: number, gates: number];
  read(): Scan | undefined;
}

/**
 * Adds a file's scans to its part; one that cannot be read is left out, with a warning. All headers are read first,
 * so that a volume past the limits is refused before any of it takes memory.
 */
export async function salvageScans(
  part: Part,
  planners: (() => ScanPlan | undefined)[],
  context: ReadContext,
): Promise<void> {
  checkLimit('sweeps', planners.length);
  const spend = volumeBudget();
  const readers = planners.map((planner, index) =>
    attempt(part, index, () => {
      const plan = planner();
      if (!plan) return undefined;
      const { heading, moments, lowest = heading.elevation } = plan;
      if (moments.length === 0 || !context.wants(lowest)) return () => unreadScan(heading, moments);
      spend(...plan.size());
      return plan.read;
    }),
  );
  for (const [index, read] of readers.entries()) {
    const scan = read && attempt(part, index, read);
    if (scan) part.scans.push(scan);
    await context.progress((index + 1) / readers.length);
  }
}

function attempt<Result>(part: Part, index: number, step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof QvapError) throw error;
    if (!part.warnings.some((warning) => warning.startsWith(CUT_OFF))) {
      part.warnings.push(`sweep ${index + 1} is damaged and left out (${printable(messageOf(error))})`);
    }
    return undefined;
  }
}
