import { transferHandlers } from 'comlink';
import { QvapError, messageOf, type QvapErrorCode } from '../radar/errors.js';

interface PostedError {
  code: QvapErrorCode;
  reason: string;
  file?: string;
}

/** Any failure as our own error; one that we did not foresee has the code `worker`. */
export function asQvapError(error: unknown): QvapError {
  // By name, since a decoder's script has its own copy of the class.
  return error instanceof Error && error.name === 'QvapError'
    ? (error as QvapError)
    : new QvapError('worker', messageOf(error));
}

/** Comlink keeps only an error's message. This carries its code and file across too. Both sides call it. */
export function keepErrorCodes(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) return;
  transferHandlers.set('throw', {
    canHandle: standard.canHandle,
    serialize(thrown: unknown): [PostedError, Transferable[]] {
      const { code, reason, file } = asQvapError((thrown as { value: unknown }).value);
      return [{ code, reason, file }, []];
    },
    deserialize(posted: unknown): never {
      const { code, reason, file } = posted as PostedError;
      throw new QvapError(code, reason, file);
    },
  });
}
