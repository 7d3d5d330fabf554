/** The winning side needs this many votes for each of the other's. */
const MAJORITY = 6;

/** 1 if the votes in favour clearly win, −1 if those against do, and else 0. The winner needs `least` of them. */
export function verdictOf(inFavour: number, against: number, least: number): number {
  const isClear = Math.max(inFavour, against) >= Math.max(least, MAJORITY * Math.min(inFavour, against));
  return isClear ? Math.sign(inFavour - against) : 0;
}
