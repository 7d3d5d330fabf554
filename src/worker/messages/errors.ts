import { QvapError, messageOf } from '../../radar/errors.js';
import type { PostedError } from '../protocol.js';

/** Any failure as our own error; one that we did not foresee has the code `worker`. */
export function asQvapError(error: unknown): QvapError {
  return error instanceof QvapError ? error : new QvapError('worker', messageOf(error));
}

/** A posted `Error` would keep only its message. */
export function postableError(error: unknown): PostedError {
  const { code, reason, file, status } = asQvapError(error);
  return { code, reason, file, status };
}

export function receivedError({ code, reason, file, status }: PostedError): QvapError {
  return new QvapError(code, reason, file, status);
}
