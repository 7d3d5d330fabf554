/** What a warning is about; docs/trust.md explains each. A code keeps its meaning in later releases, and more may come. */
export type WarningCode =
  | 'file'
  | 'terrain'
  | 'masks'
  | 'nyquist-unknown'
  | 'nyquist-wrong'
  | 'unfolding-doubtful'
  | 'little-echo'
  | 'times-differ'
  | 'qvap-unreliable'
  | 'sign-reversed'
  | 'sign-unconfirmed'
  | 'birds'
  | 'radar-fault'
  | 'radar-failed'
  | 'radar-silent';

/** A reason for doubt, in a form that a program can act on. */
export interface RadarWarning {
  /** What it is about. */
  code: WarningCode;
  /** For people. Its wording may change between releases. */
  message: string;
  /** The index of the radar that it concerns, if it concerns one. */
  radar?: number;
  /** That radar's name. */
  radarName?: string;
}

/** Gives plain messages a code. */
export function withCode(code: WarningCode, messages: readonly string[] = []): RadarWarning[] {
  return messages.map((message) => ({ code, message }));
}

/** Marks a warning as one radar's, and names that radar in its message. */
export function ofRadar({ code, message }: RadarWarning, radar: number, radarName: string): RadarWarning {
  const named = message.includes(radarName) ? message : `${radarName}: ${message}`;
  return { code, message: named, radar, radarName };
}

/** Each warning once. */
export function distinctWarnings(warnings: readonly RadarWarning[]): RadarWarning[] {
  return [...new Map(warnings.map((warning) => [`${warning.radar} ${warning.message}`, warning])).values()];
}
