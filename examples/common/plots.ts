/** For Plot's `style`. */
export const PLOT_STYLE = { font: '11px var(--qvap-font)', color: 'var(--muted)', overflow: 'visible' };

/** Calls `draw` with an element's width, now and whenever that changes. */
export function onWidth(holder: HTMLElement, draw: (width: number) => void): void {
  let drawn = 0;
  new ResizeObserver(() => {
    if (holder.clientWidth !== drawn) requestAnimationFrame(() => draw((drawn = holder.clientWidth)));
  }).observe(holder);
}
