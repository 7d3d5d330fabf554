import type { WarningCode } from '../radar/warnings.js';
import type { WindMethod } from '../wind/winds.js';
import { checkedGates, type DataFile } from './data-file.js';
import type { StoredFile, StoredFrame, StoredSweep } from './format.js';
import { checkedRadar, type Untrusted } from './untrusted.js';

const MOST_SWEEPS = 256;
const MOST_ENTRIES = 4096;

/** What a frame's own file says about it. A later release may have written a method or a code that is new to this one. */
export function checkedFrame({ header }: DataFile): StoredFrame {
  const frame = header.at('frame');
  const entries = (member: string): Untrusted[] => frame.at(member).list(0, MOST_ENTRIES);
  return {
    radar: checkedRadar(frame.at('radar')),
    method: frame.at('method').name() as WindMethod,
    checked: frame.at('checked').isTrue(),
    sweeps: frame.at('sweeps').list(1, MOST_SWEEPS).map(checkedSweep),
    warnings: entries('warnings').map((warning) => ({
      code: warning.at('code').name() as WarningCode,
      message: warning.at('message').text(),
    })),
    files: entries('files').map(checkedFile),
  };
}

function checkedSweep(sweep: Untrusted): StoredSweep {
  const sectors = sweep.optional('sectors')?.list(1, 360);
  return {
    elevation: sweep.at('elevation').number(-90, 90),
    time: sweep.at('time').number(-1e14, 1e14),
    ...checkedGates(sweep),
    beamWidth: sweep.optional('beamWidth')?.number(0, 30),
    nyquist: sweep.optional('nyquist')?.number(0, 1000),
    sectors: sectors?.map((sector) => {
      const [from, to] = sector.list(2, 2);
      return [from.integer(0, 359), to.integer(from.integer(0, 359) + 1, 360)];
    }),
  };
}

function checkedFile(file: Untrusted): StoredFile {
  const [sweeps, fields] = ['sweeps', 'fields'].map((member) => file.at(member).list(0, MOST_SWEEPS));
  return {
    name: file.at('name').name(),
    level: file.at('level').name(),
    sweeps: sweeps.map((sweep) => sweep.integer(0, MOST_SWEEPS)),
    fields: fields.map((field) => field.name()),
  };
}
