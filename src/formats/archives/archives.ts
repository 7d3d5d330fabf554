// From an archive to the radar files in it. All happens in memory: a member's path is only ever part of a message.
import { checkpoint } from '../../radar/checkpoint.js';
import { QvapError } from '../../radar/errors.js';
import { checkLimit } from '../../radar/limits.js';
import { printable } from '../bytes.js';
import { headOf, withoutGzip } from '../containers/gzip.js';
import { inFile, type Format, type SourceFile } from '../format.js';
import { unpackBzip2 } from './bzip2-file.js';
import type { ArchiveKind, Listing, Unpacked } from './member.js';
import { listTar } from './tar.js';
import { listZip } from './zip.js';

/** Handed in, so that this on-demand part does not carry a copy of every reader. */
interface Context {
  kindOf(bytes: Uint8Array): ArchiveKind | undefined;
  recognise(bytes: Uint8Array): Promise<Format>;
  signal?: AbortSignal;
}

/** Passed over without a word: what operating systems add, and the model data that lie among NEXRAD volumes. */
const CLUTTER = /(^|\/)(\.[^/]*|thumbs\.db|desktop\.ini)$|(^|\/)__MACOSX\/|_MDM(\.\w+)?$/i;
/** No warning is needed when one of these proves not to be radar data. */
const NOTES =
  /(^|\/)(readme|licen[cs]e|\w*sums?)$|\.(txt|md|csv|(geo)?json|xml|html?|pdf|png|jpe?g|gif|log|md5|sha\d+)$/i;
/** Such as bzip2 files in a tar, packed with bzip2, in a zip. */
const MOST_LAYERS = 4;
const LONGEST_PATH = 200;

export async function radarFilesIn(archive: SourceFile, context: Context): Promise<Unpacked> {
  const unpacking = new Unpacking(context);
  await unpacking.add(archive, 0);
  const { files, refusals, flaws } = unpacking;
  if (files.length === 0) {
    throw flaws[0] ?? refusals[0] ?? new QvapError('unknown-format', 'an archive with no radar file in it');
  }
  const warnings = flaws.map(({ message }) => message);
  if (refusals.length > 0) {
    warnings.push(
      `passed over ${refusals.length > 1 ? `${refusals.length} files, such as ` : ''}${refusals[0].message}`,
    );
  }
  return { files, warnings };
}

/** One archive and those within it, which share its limits. */
class Unpacking {
  readonly files: SourceFile[] = [];
  /** Why members are of no use. */
  readonly refusals: QvapError[] = [];
  /** What is lost to damage. */
  readonly flaws: QvapError[] = [];
  private members = 0;
  /** The bytes of the members that are kept, or listed and still to come. */
  private size = 0;

  constructor(private readonly context: Context) {}

  async add(file: SourceFile, layer: number): Promise<void> {
    const kind = this.context.kindOf(file.bytes);
    if (!kind) return this.addPlain(file);
    if (layer === MOST_LAYERS) throw new QvapError('over-limit', `archives within archives, over ${MOST_LAYERS} deep`);
    const { members, flaw } = await this.list(kind, file.bytes);
    if (flaw) this.flaws.push(new QvapError('damaged-file', `${flaw}, so some of what it held is missing`, file.name));
    const wanted = members.filter(({ path }) => !CLUTTER.test(path));
    if (kind !== 'bzip2') checkLimit('members', (this.members += members.length));
    // An archive within another takes the place of its own packed bytes.
    if (layer > 0) this.size -= file.bytes.length;
    checkLimit('unpackedBytes', (this.size = wanted.reduce((sum, { size }) => sum + size, this.size)));
    for (const { path, size, read } of wanted) {
      await checkpoint(this.context.signal);
      const name =
        [file.name, printable(path.replace(/^\.\//, ''), LONGEST_PATH)].filter(Boolean).join('/') || undefined;
      if (path) checkLimit('fileBytes', size, name);
      await this.attempt(name, async () => this.add({ name, bytes: await read() }, layer + 1));
    }
  }

  private async list(kind: ArchiveKind, stored: Uint8Array): Promise<Listing> {
    const { signal } = this.context;
    const { bytes } = await withoutGzip(stored, signal);
    if (kind === 'tar') return listTar(bytes);
    if (kind === 'zip') return listZip(bytes, signal);
    const unpacked = await unpackBzip2(bytes, signal);
    const member = { path: '', size: unpacked.bytes.length, read: () => unpacked.bytes };
    return { members: [member], flaw: unpacked.isCut ? 'cut off' : undefined };
  }

  private async addPlain(file: SourceFile): Promise<void> {
    const head = headOf(file.bytes);
    const format = await this.context.recognise(head);
    if (format.vet) await format.vet((await withoutGzip(file.bytes, this.context.signal)).bytes);
    this.files.push(file);
  }

  /** One bad member does not cost the others. */
  private async attempt(name: string | undefined, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (thrown) {
      this.context.signal?.throwIfAborted();
      const error = inFile(thrown, name);
      if (['over-limit', 'worker', 'network'].includes(error.code)) throw error;
      if (error.code === 'damaged-file') this.flaws.push(error);
      else if (!NOTES.test(name ?? '')) this.refusals.push(error);
    }
  }
}
