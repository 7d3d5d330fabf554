import { QvapError } from './errors.js';

const MEBIBYTE = 2 ** 20;

/** Each is several times what real files reach. */
export const LIMITS = {
  fileBytes: { most: 512 * MEBIBYTE, of: 'file size' },
  unpackedBytes: { most: 1024 * MEBIBYTE, of: 'unpacked size' },
  arrayBytes: { most: 256 * MEBIBYTE, of: 'the unpacked size of one HDF5 array or chunk' },
  recordBytes: { most: 16 * MEBIBYTE, of: 'the unpacked size of one NEXRAD record' },
  records: { most: 4096, of: 'records in a NEXRAD file' },
  members: { most: 50_000, of: 'files in an archive' },
  sweeps: { most: 256, of: 'sweeps in a volume' },
  rays: { most: 16_384, of: 'rays in a sweep' },
  gates: { most: 16_384, of: 'gates in a ray' },
  sweepGates: { most: 16_000_000, of: 'gates in a sweep' },
  volumeGates: { most: 100_000_000, of: 'gates in a volume' },
} as const;

/** Refuses an amount past its limit. Call it before taking the memory. */
export function checkLimit(limit: keyof typeof LIMITS, amount: number, file?: string): void {
  const { most, of } = LIMITS[limit];
  if (amount <= most) return;
  const shown = limit.endsWith('Bytes') ? `${most / MEBIBYTE} MiB` : most.toLocaleString('en');
  throw new QvapError('over-limit', `over the limit on ${of}, which is ${shown}`, file);
}

export function checkSweepSize(rays: number, gates: number, file?: string): void {
  checkLimit('rays', rays, file);
  checkLimit('gates', gates, file);
  checkLimit('sweepGates', rays * gates, file);
}

/** Gives a function to call with each sweep's size before reading it, which holds all of one volume's limits. */
export function volumeBudget(file?: string): (rays: number, gates: number) => void {
  let sweeps = 0;
  let total = 0;
  return (rays, gates) => {
    checkSweepSize(rays, gates, file);
    checkLimit('sweeps', ++sweeps, file);
    checkLimit('volumeGates', (total += rays * gates), file);
  };
}
