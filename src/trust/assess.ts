import type { Volume } from '../radar/volume.js';
import type { RadarWarning } from '../radar/warnings.js';
import { findBirds } from './birds.js';
import { findSpeckled, isUnwell } from './faults.js';
import { judgeSigns, type SignVerdict } from './sign/sign.js';
import { blocksOf, keepBlocks } from './texture.js';

/** Suspect echo is not worth a warning unless cleaning left this many of its gates. */
const LEAST_GATES = 200;

/** One radar, with the user's corrections applied. */
export interface Witness {
  /** Every sweep, as measured. */
  whole: Volume;
  /** The low sweeps, as measured and after cleaning. */
  low: Volume;
  cleaned: Volume;
  /** Whether the user had its sign turned. */
  isTurned?: boolean;
}

/** A radar's cleaned gates, parted into those that show the wind and those that do not. */
export interface Assessment {
  trusted: Volume;
  /** Absent if every gate is trusted. */
  suspect?: Volume;
  /** Whether the suspect gates may be wind with the wrong sign. */
  mayBeReversed?: boolean;
  warnings: RadarWarning[];
}

/** Finds the data that survive cleaning and still are not wind: birds, a radar's faults, and a reversed sign. */
export function assessRadars(radars: Witness[], previous: Volume[] = []): Assessment[] {
  const echoes = radars.map(assessEcho);
  const verdicts = judgeSigns(
    radars.map(({ whole }, radar) => ({ whole, wind: echoes[radar].trusted })),
    previous,
  );
  return verdicts.map((verdict, radar) => {
    const warnings = [...signWarnings(verdict, radars[radar]), ...echoes[radar].warnings];
    if (verdict.sign === 'presumed') return { ...echoes[radar], warnings };
    return { ...parted(radars[radar].cleaned, () => true), mayBeReversed: true, warnings };
  });
}

function assessEcho({ low, cleaned }: Witness): Assessment {
  const blocks = blocksOf(low.sweeps);
  if (isUnwell(blocks)) {
    const message =
      'the radar seems faulty: much of its rain has a random or zero velocity, so none of its winds is reliable';
    return { ...parted(cleaned, () => true), warnings: [{ code: 'radar-fault', message }] };
  }
  const birds = findBirds(low.site, low.sweeps[0].time, blocks);
  const speckled = findSpeckled(blocks);
  const parts = (birds || speckled) && parted(cleaned, (sweep, at) => !!(birds?.[sweep][at] || speckled?.[sweep][at]));
  const suspects = parts ? countGates(parts.suspect) : 0;
  if (!parts || suspects < LEAST_GATES) return { trusted: cleaned, warnings: [] };

  const share = `${Math.max(1, Math.round((100 * suspects) / countGates(cleaned)))}% of the echo`;
  const warning: RadarWarning = birds
    ? {
        code: 'birds',
        message: `${share} looks like migrating birds; the vectors there show their flight, not the wind`,
      }
    : {
        code: 'radar-fault',
        message: `${share} is speckled with impossible velocities; the winds there are not reliable`,
      };
  return { ...parts, warnings: [warning] };
}

function parted(
  volume: Volume,
  isSuspect: (sweep: number, block: number) => boolean,
): Record<'trusted' | 'suspect', Volume> {
  const [trusted, suspect] = [false, true].map((wanted) => ({
    ...volume,
    sweeps: volume.sweeps.map((sweep, index) => keepBlocks(sweep, (block) => isSuspect(index, block) === wanted)),
  }));
  return { trusted, suspect };
}

/** How many gates of a volume have a velocity. */
export function countGates({ sweeps }: Volume): number {
  let count = 0;
  for (const { velocity } of sweeps) for (let at = 0; at < velocity.length; at++) count += +!Number.isNaN(velocity[at]);
  return count;
}

function signWarnings(verdict: SignVerdict, { whole, isTurned }: Witness): RadarWarning[] {
  if (verdict.sign === 'presumed') return [];
  const { name } = whole.site;
  const remedy = isTurned
    ? 'remove its reverseSign correction (--reverse-sign)'
    : `turn it with corrections: [{ radar: ${JSON.stringify(name)}, reverseSign: true }], or with --reverse-sign`;
  if (verdict.sign === 'reversed') {
    return [
      {
        code: 'sign-reversed',
        message: `${name}: the sign of the velocity is reversed, since ${verdict.evidence}; ${remedy}`,
      },
    ];
  }
  const doubt =
    'evidence' in verdict
      ? `${verdict.evidence}, so one of the two is reversed`
      : `files from ${whole.signUnconfirmed} often have it reversed`;
  const settle = 'evidence' in verdict ? '' : ', and else confirm it with reverseSign: false';
  const message = `${name}: the sign of the velocity is unconfirmed, so no wind is called good: ${doubt}; if these winds point backward, ${remedy}${settle}`;
  return [{ code: 'sign-unconfirmed', message }];
}
