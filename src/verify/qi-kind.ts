import type { Winds } from '../wind/winds.js';

/**
 * Which quality index winds have: QVAP's after its check against the analysis, the paper's own (eq. 10), or that
 * which the methods `profile` and `analysis` derive from their expected error.
 */
export type QiKind = 'checked' | 'paper' | 'error';

export function qiKindOf({ method, options }: Winds): QiKind {
  if (method !== 'qvap') return 'error';
  return options.qvap.check ? 'checked' : 'paper';
}
