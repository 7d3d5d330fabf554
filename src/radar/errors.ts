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

/** The error for all bad input. Its message is one line that names the file, where there is one, and the cause. */
export class QvapError extends Error {
  override readonly name = 'QvapError';

  constructor(
    readonly code: QvapErrorCode,
    /** The message without the file's name. */
    readonly reason: string,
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
