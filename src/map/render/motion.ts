import type { Map as MapLibreMap } from 'maplibre-gl';

/** Knows whether animation is wanted: not off screen, in a hidden tab, or against a wish for reduced motion. */
export class Motion {
  private readonly reduced = matchMedia('(prefers-reduced-motion: reduce)');
  private readonly observer: IntersectionObserver;
  private isOnScreen = true;

  constructor(private readonly map: MapLibreMap) {
    this.observer = new IntersectionObserver((entries) => {
      this.isOnScreen = entries[entries.length - 1].isIntersecting;
      this.resume();
    });
    this.observer.observe(map.getCanvas());
    this.reduced.addEventListener('change', this.resume);
    document.addEventListener('visibilitychange', this.resume);
  }

  isWanted(): boolean {
    return this.isOnScreen && !document.hidden && !this.reduced.matches;
  }

  /** Stands still under reduced motion, also while the map moves. */
  seconds(): number {
    return this.reduced.matches ? 0 : performance.now() / 1000;
  }

  dispose(): void {
    this.observer.disconnect();
    this.reduced.removeEventListener('change', this.resume);
    document.removeEventListener('visibilitychange', this.resume);
  }

  private readonly resume = (): void => {
    if (this.isWanted()) this.map.triggerRepaint();
  };
}
