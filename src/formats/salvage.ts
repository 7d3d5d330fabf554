import { messageOf, QvapError } from '../radar/errors.js';
import { printable } from './bytes.js';
import type { Part, Scan } from './format.js';

const CUT_OFF = 'cut off';

export function cutOff(length: number, statedLength: number): string {
  return `${CUT_OFF} after ${length} of its ${statedLength} bytes`;
}

/** Adds the scan that `read` gives to a part. One that cannot be read is left out, with a warning. */
export function salvage(part: Part, label: string, read: () => Scan | undefined): void {
  try {
    const scan = read();
    if (scan) part.scans.push(scan);
  } catch (error) {
    if (error instanceof QvapError) throw error;
    if (part.warnings.some((warning) => warning.startsWith(CUT_OFF))) return;
    part.warnings.push(`${printable(label)} is damaged and left out (${printable(messageOf(error))})`);
  }
}
