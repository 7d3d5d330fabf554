// Builds tar and zip archives from `{ path: bytes }`. For tar.gz and tar.bz2, pack the tar with zlib or bzip2.ts.
import { zipSync } from 'fflate';

const BLOCK = 512;

export function buildTar(members) {
  const entries = Object.entries(members).flatMap(([path, bytes]) => [
    ...(Buffer.byteLength(path) > 100 ? tarEntry('././@LongLink', Buffer.from(path), 'L') : []),
    ...tarEntry(path, bytes, path.endsWith('/') ? '5' : '0'),
  ]);
  return new Uint8Array(Buffer.concat([...entries, Buffer.alloc(2 * BLOCK)]));
}

/** `level` 0 stores the members as they are. */
export function buildZip(members, level = 1) {
  return zipSync(members, { level, mtime: new Date(2024, 4, 17) });
}

export function tarHeader(path, size, type = '0') {
  const header = Buffer.alloc(BLOCK);
  header.write(path, 0, 100);
  header.write('0000644', 100);
  header.write(size.toString(8).padStart(11, '0'), 124);
  header.write(`        ${type}`, 148);
  header.write('ustar\x0000', 257);
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  header.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return header;
}

function tarEntry(path, bytes, type) {
  return [tarHeader(path, bytes.length, type), bytes, Buffer.alloc(-bytes.length & (BLOCK - 1))];
}
