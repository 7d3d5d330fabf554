import type { SourceFile } from '../format.js';

/** A file in an archive. Its size is known before it takes any memory. */
export interface Member {
  /** Empty where the archive packs one nameless file. */
  path: string;
  size: number;
  /** Gives a buffer of its own. */
  read(): Promise<Uint8Array> | Uint8Array;
}

export interface Listing {
  members: Member[];
  /** Says so if the archive is cut off or damaged after these members. */
  flaw?: string;
}

export type ArchiveKind = 'zip' | 'bzip2' | 'tar';

export interface Unpacked {
  files: SourceFile[];
  /** They name the archive. */
  warnings: string[];
}
