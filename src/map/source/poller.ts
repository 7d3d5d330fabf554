/** Calls back at an interval while the tab is visible, and at once when it comes back after a call was due. */
export class Poller {
  private readonly timer: ReturnType<typeof setInterval>;
  private isDue = false;

  constructor(
    interval: number,
    private readonly poll: () => void,
  ) {
    const onDue = (): void => {
      this.isDue = true;
      this.catchUp();
    };
    this.timer = setInterval(onDue, Math.min(interval, 2 ** 31 - 1)); // A longer delay would overflow, and fire at once.
    document.addEventListener('visibilitychange', this.catchUp);
  }

  stop(): void {
    clearInterval(this.timer);
    document.removeEventListener('visibilitychange', this.catchUp);
  }

  private readonly catchUp = (): void => {
    if (document.hidden || !this.isDue) return;
    this.isDue = false;
    this.poll();
  };
}
