// The flags of every command that retrieves winds, and the way from them to the arguments of `retrieveWinds`.
import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { isWanted } from '../formats/volume/assemble.js';
import { QvapError } from '../radar/errors.js';
import type { Volume } from '../radar/volume.js';
import type { RadarCorrection } from '../wind/corrections.js';
import { DEFAULT_MAX_ELEVATION, METHODS, type WindOptions } from '../wind/retrieve.js';
import type { WindMethod } from '../wind/winds.js';
import { loadTerrain, type OnError } from './input/inputs.js';
import { readSource, type Source } from './input/sources.js';
import { numberFrom, siteOption, terrainOption } from './options.js';

/** What the flags of `withRetrievalOptions` hold, but for `--site`. It is plain data. */
export interface Retrieval {
  method: WindMethod;
  maxElevation: number;
  clean: boolean;
  check: boolean;
  terrain?: string;
  reverseSign?: RadarCorrection[];
  confirmSign?: RadarCorrection[];
  nyquist?: RadarCorrection[];
}

/** A volume's files, with those of the same radar at another time. The echo's motion shows the velocity's sign. */
export interface SourceWithNeighbour extends Source {
  neighbour?: Source;
  /** Without this, the neighbour is read only if the file's writer puts the sign in doubt. */
  checksSign?: boolean;
}

const EVERY_RADAR = 'all';

/** Adds the flags that make a `Retrieval`, and `--site`. */
export function withRetrievalOptions(command: Command): Command {
  const methods = Object.keys(METHODS);
  const reversal = 'the velocity is positive toward the radar of this name, or toward every radar; may be repeated';
  const confirmation = 'the sign of the radar of this name, or of every radar, is right as stored; may be repeated';
  const folding = 'the Nyquist velocity of the radar of this name, or of every radar; may be repeated';
  return command
    .addOption(new Option('-m, --method <method>', 'how winds are retrieved').choices(methods).default('qvap'))
    .option('--max-elevation <degrees>', 'steeper sweeps get no winds', numberFrom(-90, 90), DEFAULT_MAX_ELEVATION)
    .option('--no-check', "give the paper's QI, without checking QVAP against the analysis")
    .option('--no-clean', 'use the velocities as they are, with no cleaning or dealiasing')
    .addOption(signOption('--reverse-sign [radar]', reversal, true))
    .addOption(signOption('--confirm-sign [radar]', confirmation, false))
    .addOption(new Option('--nyquist <[radar=]m/s>', folding).argParser(addNyquist))
    .addOption(terrainOption())
    .addOption(siteOption());
}

function signOption(flags: string, description: string, reverseSign: boolean): Option {
  return new Option(flags, description).preset(EVERY_RADAR).argParser((radar, earlier: RadarCorrection[] = []) => {
    if (radar !== EVERY_RADAR && radar.includes('.') && existsSync(radar)) {
      throw new InvalidArgumentError("That is a file, not a radar's name. Put the flag after the files.");
    }
    return [...earlier, { ...forRadar(radar), reverseSign }];
  });
}

function addNyquist(text: string, earlier: RadarCorrection[] = []): RadarCorrection[] {
  const [, radar = EVERY_RADAR, speed] = /^(?:(.*)=)?(.*?)(?: ?m\/s)?$/s.exec(text) ?? [];
  try {
    const correction = { ...forRadar(radar), nyquist: numberFrom(0.1, 1000)(speed) };
    // Later corrections win, and one radar's own value should win over that for all.
    return 'radar' in correction
      ? [...earlier, correction]
      : [correction, ...earlier.filter((each) => 'radar' in each)];
  } catch {
    throw new InvalidArgumentError("Give m/s, such as 8.3, or a radar's name and m/s, such as KTLX=26.1.");
  }
}

function forRadar(name: string): RadarCorrection {
  return name.toLowerCase() === EVERY_RADAR ? {} : { radar: name.trim() };
}

export function retrievalOf(flags: Retrieval): Retrieval {
  const { method, maxElevation, clean, check, terrain, reverseSign, confirmSign, nyquist } = flags;
  return { method, maxElevation, clean, check, terrain, reverseSign, confirmSign, nyquist };
}

/** Refuses a correction that would go to none of these radars. */
export function checkRadarNames(retrieval: Retrieval, radars: { name: string }[]): void {
  const { reverseSign = [], confirmSign = [], nyquist = [] } = retrieval;
  const names = [...new Set(radars.map(({ name }) => name))];
  const isStray = ({ radar }: RadarCorrection): boolean =>
    typeof radar === 'string' && !names.some((name) => name.toLowerCase() === radar.toLowerCase());
  const given = { '--reverse-sign': reverseSign, '--confirm-sign': confirmSign, '--nyquist': nyquist };
  for (const [flag, corrections] of Object.entries(given)) {
    const stray = corrections.find(isStray);
    if (!stray || names.length === 0) continue;
    const known = names.map((name) => `"${name}"`).join(', ');
    throw new QvapError('invalid-input', `${flag}: no radar is named "${stray.radar}"; these files hold ${known}`);
  }
}

export async function windOptions(retrieval: Retrieval): Promise<WindOptions> {
  const { method, maxElevation, clean, check, terrain, reverseSign = [], confirmSign = [], nyquist = [] } = retrieval;
  // Later corrections win, so one radar can be reversed where all others are confirmed.
  const corrections = [...confirmSign, ...reverseSign, ...nyquist];
  return {
    method,
    maxElevation,
    qvap: { check },
    clean: clean && {},
    terrain: await loadTerrain(terrain),
    ...(corrections.length > 0 && { corrections }),
  };
}

/** The arguments of `retrieveWinds`. Steep sweeps are read too, since the rain's fall shows the velocity's sign. */
export async function readJob(
  sources: SourceWithNeighbour[],
  retrieval: Retrieval,
  onError: OnError,
): Promise<{ volumes: Volume[]; options: WindOptions }> {
  const { maxElevation } = retrieval;
  const volumes: Volume[] = [];
  const previous: Volume[] = [];
  for (const source of sources) {
    for (const volume of await readSource(source, onError)) {
      if (!isWanted(volume.sweeps[0].elevation, retrieval)) {
        const reason = `no sweep with velocity at or below ${maxElevation}°`;
        onError(new QvapError('no-velocity', reason, source.files[0].path));
        continue;
      }
      volumes.push(volume);
      if (!source.neighbour || !(source.checksSign || volume.signUnconfirmed)) continue;
      // The neighbour's faults are reported when its own turn comes.
      previous.push(...(await readSource(source.neighbour, () => {}, maxElevation)));
    }
  }
  return { volumes, options: { ...(await windOptions(retrieval)), previous } };
}
