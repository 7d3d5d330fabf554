// Loaded before the command, so that a test can set its clock and fill its disk through a file.
import { readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { constants } from 'node:os';

const state = () => JSON.parse(readFileSync(process.env.TROUBLED_MACHINE, 'utf8'));

const { now } = Date;
Date.now = () => now() + state().clockShift;

const handle = await open(process.env.TROUBLED_MACHINE);
const files = Object.getPrototypeOf(handle);
await handle.close();
const { writeFile } = files;
files.writeFile = async function (data) {
  const { disk } = state();
  if (!disk) return writeFile.call(this, data);
  await writeFile.call(this, data.slice(0, data.length >> 1));
  if (disk === 'fatal') process.kill(process.pid, 'SIGKILL');
  throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', errno: -constants.errno.ENOSPC });
};
