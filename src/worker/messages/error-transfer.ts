import { transferHandlers } from 'comlink';
import type { PostedError } from '../protocol.js';
import { postableError, receivedError } from './errors.js';

/** Comlink keeps only a thrown error's message. This carries its code, file and status across too. Both sides call it. */
export function keepErrorCodes(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) return;
  transferHandlers.set('throw', {
    canHandle: standard.canHandle,
    serialize: (thrown: unknown): [PostedError, Transferable[]] => [
      postableError((thrown as { value: unknown }).value),
      [],
    ],
    deserialize(posted: unknown): never {
      throw receivedError(posted as PostedError);
    },
  });
}
