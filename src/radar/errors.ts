/** Why a job failed. More codes may be added. */
export type QvapErrorCode =
  | 'empty-file'
  | 'unknown-format'
  | 'unsupported-format'
  | 'damaged-file'
  | 'over-limit'
  | 'no-velocity'
  | 'site-needed'
  | 'mixed-volumes'
  | 'invalid-input'
  | 'not-published'
  | 'network'
  | 'worker'
  | 'webgl';

/**
 * The error for all bad input. Its message is one line that names the file, where there is one, and the cause.
 *
 * @example
 * try {
 *   await readVolume(bytes);
 * } catch (error) {
 *   if (error instanceof QvapError && error.code === 'site-needed') await readVolume(bytes, { site });
 * }
 */
export class QvapError extends Error {
  /** Always `QvapError`. */
  override readonly name = 'QvapError';

  constructor(
    /** The kind of failure, for a program to act on. */
    readonly code: QvapErrorCode,
    /** The message without the file's name. */
    readonly reason: string,
    /** The file's name or URL, if the failure concerns one. */
    readonly file?: string,
    /** The HTTP status, if a server refused the request. */
    readonly status?: number,
  ) {
    super(file ? `${file}: ${reason}` : reason);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
