// A volume in one file. Unpacking is nearly all the work, so only the records that are needed are unpacked.
import type { Part, ReadContext } from '../format.js';
import { MORE_FOLLOWS } from '../salvage.js';
import { openArchive } from './archive.js';
import { Gathering } from './gathering.js';
import { recordReader, type PlannedCut, type RecordContents } from './messages.js';

const RADIALS_PER_RECORD = 120;
/** In degrees. An antenna further than this from the pattern's elevation is following another pattern. */
const OFF_PATTERN = 0.3;

/** Unpacks a record into the volume. Gives nothing if that has been done before. */
type Take = (index: number) => Promise<RecordContents | undefined>;

export async function readWholeFile(bytes: Uint8Array, context: ReadContext): Promise<Part> {
  const archive = openArchive(bytes);
  const { header, isPacked, records } = archive;
  let { hasMore } = archive;
  const read = recordReader(isPacked);
  const volume = new Gathering(context, header);
  const unread = new Set(records.keys());
  const take: Take = async (index) => {
    if (!unread.delete(index)) return undefined;
    const contents = read(records[index]);
    volume.add(contents);
    hasMore ||= contents.hasMore;
    await context.progress(1 - unread.size / records.length);
    return contents;
  };

  await take(0);
  if (unread.size === 0 || !(await followPattern(volume, records.length, take, context))) {
    for (const index of records.keys()) {
      await take(index);
      await volume.offerPreview();
    }
  }
  await context.progress(1);
  const part = volume.toPart();
  if (hasMore) part.warnings.push(MORE_FOLLOWS);
  return part;
}

/**
 * The scan pattern lists every cut, repeated low ones too, and a record holds 120 radials of one cut. That tells where
 * the wanted cuts lie. Gives false as soon as a record proves it wrong; the file must then be read through.
 */
async function followPattern(volume: Gathering, records: number, take: Take, context: ReadContext): Promise<boolean> {
  const { pattern } = volume;
  if (!pattern) return false;
  const cutOfRecord = [0, ...pattern.flatMap(({ rays }, index) => Array(rays / RADIALS_PER_RECORD).fill(index + 1))];
  const skipped = new Set(cutOfRecord.slice(1));

  async function takeAsPlanned(index: number): Promise<boolean> {
    const contents = await take(index);
    return !contents || isAsPlanned(contents, cutOfRecord[index], pattern?.[cutOfRecord[index] - 1]);
  }
  async function takeCut(number: number): Promise<boolean> {
    skipped.delete(number);
    for (let index = cutOfRecord.indexOf(number); cutOfRecord[index] === number && index < records; index++) {
      if (!(await takeAsPlanned(index))) return false;
    }
    return true;
  }

  for (const [index, { hasVelocity, elevation }] of pattern.entries()) {
    if (!hasVelocity || !context.wants(elevation)) continue;
    if (!(await takeCut(index + 1))) return false;
    const needsSurveillance = volume.cuts.get(index + 1)?.has('reflectivity') === false && index > 0;
    if (needsSurveillance && !(await takeCut(index))) return false;
    await volume.offerPreview();
  }
  // The last record tells whether the volume is complete, and that no cut was added or dropped on the way.
  if (!(await takeAsPlanned(records - 1))) return false;
  volume.skipped = skipped;
  return true;
}

function isAsPlanned({ radials }: RecordContents, number: number, planned?: PlannedCut): boolean {
  return (
    planned !== undefined &&
    radials.length === RADIALS_PER_RECORD &&
    radials.every(({ cut, turn }) => cut === number && turn === planned.rays) &&
    Math.abs(radials[RADIALS_PER_RECORD - 1].elevation - planned.elevation) < OFF_PATTERN
  );
}
