/** A part of a long job. */
export interface Step {
  signal?: AbortSignal;
  /** Takes the share of the step that is done. */
  report: (share: number) => void;
}

/** The part of a step from one share of it to another. */
export function partOf({ signal, report }: Step, from: number, to: number): Step {
  return { signal, report: (share) => report(from + (to - from) * share) };
}
