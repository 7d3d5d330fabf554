/** What a source knows of its requests: which is wanted, whether its load is running, and which was last finished. */
export class RequestState<Request, Scene> {
  /** What is drawn: the finished scene, or a draft of the running load. */
  shown?: Scene;
  /** The last request that succeeded, with its scene. */
  finished?: { request: Request; scene?: Scene };
  private running?: number;
  private loads = 0;
  /** The callers who wait to hear whether what they asked for came to be shown. */
  private callers: { isMetBy(request: Request): boolean; answer(isShown: boolean): void }[] = [];
  private idlers: (() => void)[] = [];

  constructor(public wanted: Request) {}

  /** Makes a request the wanted one, in place of any running load, and gives the number of its own. */
  begin(request: Request): number {
    this.wanted = request;
    const outdated = this.callers.filter(({ isMetBy }) => !isMetBy(request));
    this.callers = this.callers.filter((caller) => !outdated.includes(caller));
    for (const { answer } of outdated) answer(false);
    return (this.running = ++this.loads);
  }

  /** Whether the running load comes to be shown, or a later one that keeps the part that `isMetBy` looks for. */
  outcome(isMetBy: (request: Request) => boolean): Promise<boolean> {
    return new Promise((answer) => this.callers.push({ isMetBy, answer }));
  }

  /** Whether anyone waits for the outcome of the running load. */
  isAwaited(): boolean {
    return this.callers.length > 0;
  }

  /** Whether this load is the running one; without a number, whether any is. */
  isRunning(load = this.running): boolean {
    return load !== undefined && load === this.running;
  }

  /** The running load has given its scene. */
  succeed(scene?: Scene): void {
    this.finished = { request: this.wanted, scene };
  }

  /** The running load has failed, so the last finished request is the wanted one again. */
  fail(): void {
    this.wanted = this.finished?.request ?? this.wanted;
  }

  /** Ends the running load, and answers those who waited. */
  end(isShown: boolean): void {
    this.running = undefined;
    for (const { answer } of this.callers.splice(0)) answer(isShown);
    for (const resume of this.idlers.splice(0)) resume();
  }

  /** Ends any load and forgets the scenes. The wanted request stays, to be loaded again. */
  reset(): void {
    this.end(false);
    this.shown = undefined;
    if (this.finished) this.finished.scene = undefined;
  }

  /** Resolves once no load is running. */
  async idle(): Promise<void> {
    while (this.isRunning()) await new Promise<void>((resume) => this.idlers.push(resume));
  }
}
