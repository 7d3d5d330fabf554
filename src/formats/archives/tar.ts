// tar, as POSIX, GNU and older programs write it: a header block for each member, then its bytes in whole blocks.
import { checkLimit } from '../../radar/limits.js';
import { decodeText, textAt } from '../bytes.js';
import type { Listing, Member } from './member.js';

const BLOCK_BYTES = 512;
/** Each field's offset and length. */
const HEADER = { name: [0, 100], size: [124, 12], checksum: [148, 8], mark: [257, 6], folder: [345, 155] } as const;
const TYPE_AT = 156;
const PLAIN_TYPES = '\x0007';
const LONGEST_PATH = 4096;

export function listTar(bytes: Uint8Array): Listing {
  const members: Member[] = [];
  let longPath: string | undefined;
  for (let at = 0; at + BLOCK_BYTES <= bytes.length;) {
    const header = bytes.subarray(at, (at += BLOCK_BYTES));
    // Blank blocks end an archive, but another may have been joined to it.
    if (header.every((byte) => byte === 0)) {
      if (at + BLOCK_BYTES > bytes.length) return { members };
      continue;
    }
    const size = octal(header, HEADER.size);
    if (!isSound(header) || !(size >= 0)) return { members, flaw: 'damaged' };
    if (at + size > bytes.length) break;
    const content = bytes.subarray(at, at + size);
    at += BLOCK_BYTES * Math.ceil(size / BLOCK_BYTES);
    const type = textAt(header, TYPE_AT, 1);
    if (PLAIN_TYPES.includes(type)) {
      checkLimit('members', members.push({ path: longPath ?? pathOf(header), size, read: () => content.slice() }));
    }
    longPath = nextPath(type, content.subarray(0, LONGEST_PATH));
  }
  return { members, flaw: 'cut off' };
}

function field(header: Uint8Array, [start, length]: readonly [number, number]): string {
  return decodeText(header.subarray(start, start + length));
}

function octal(header: Uint8Array, place: readonly [number, number]): number {
  return parseInt(field(header, place), 8);
}

/** The checksum is the sum of the header's bytes, with its own taken as spaces. */
function isSound(header: Uint8Array): boolean {
  const [start, length] = HEADER.checksum;
  const sum = header.reduce((total, byte, at) => total + (at >= start && at < start + length ? 32 : byte), 0);
  return sum === octal(header, HEADER.checksum);
}

function pathOf(header: Uint8Array): string {
  const folder = field(header, HEADER.mark) === 'ustar' ? field(header, HEADER.folder) : '';
  return (folder && `${folder}/`) + field(header, HEADER.name);
}

/** A long path comes in an entry before its member: of type L from GNU's tar, and x from POSIX's. */
function nextPath(type: string, content: Uint8Array): string | undefined {
  if (type === 'L') return decodeText(content);
  return type === 'x' ? /^\d+ path=(.*)$/m.exec(decodeText(content))?.[1] : undefined;
}
