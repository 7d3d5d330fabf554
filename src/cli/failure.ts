import { getSystemErrorMap } from 'node:util';
import { messageOf, QvapError } from '../radar/errors.js';

/** A failure of the operating system as our own error, such as "out.csv: permission denied". */
export function fileError(error: unknown, path: string): QvapError {
  if (error instanceof QvapError) return error;
  const described = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return new QvapError('invalid-input', described ?? messageOf(error), path);
}

/** The library's words for what is a flag here. */
const FLAGS: [RegExp, string][] = [
  [/`site` \(--site in the command\)/, '--site LONGITUDE,LATITUDE,ALTITUDE'],
  [/\bthe option decimal$/, '--decimal point or --decimal comma'],
  [/corrections: \[\{ radar: (".*"), reverseSign: true \}\], or with --reverse-sign/, '--reverse-sign $1'],
  [/\breverseSign: false\b/, '--confirm-sign'],
  [/\bthe method "analysis"/, '--method analysis'],
  [/\bmaxElevation\b/, '--max-elevation'],
  [/\bheightTolerance\b/, '--height-tolerance'],
  [/\bheightUnit\b/, '--height-unit'],
  [/\bspeedUnit\b/, '--speed-unit'],
  [/\bdateOrder\b/, '--date-order'],
];

/** An error or a warning of the library, in the command's terms. */
export function explain(problem: unknown): string {
  return FLAGS.reduce((message, [words, flag]) => message.replace(words, flag), messageOf(problem));
}
