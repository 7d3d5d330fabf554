import { getSystemErrorMap } from 'node:util';
import { messageOf, QvapError } from '../radar/errors.js';

/** A failure of the operating system as our own error, such as "out.csv: permission denied". */
export function fileError(error: unknown, path: string): QvapError {
  if (error instanceof QvapError) return error;
  const described = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return new QvapError('invalid-input', described ?? messageOf(error), path);
}

/** An error as one line, with the command's flags in place of the library's options. */
export function explain(error: unknown): string {
  return messageOf(error)
    .replace('`site` (--site in the command)', '--site LONGITUDE,LATITUDE,ALTITUDE')
    .replace(/\bmaxElevation\b/, '--max-elevation');
}
