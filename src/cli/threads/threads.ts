// Runs tasks on worker threads, which are this same program started again. The main thread only hands out work and
// writes results, so it is always free to hear Ctrl-C.
import { parentPort, Worker } from 'node:worker_threads';
import { messageOf } from '../../radar/errors.js';
import { TASKS } from './tasks.js';

type Name = keyof typeof TASKS;
type Input<Task extends Name> = Parameters<(typeof TASKS)[Task]>[0];
type Result<Task extends Name> = Awaited<ReturnType<(typeof TASKS)[Task]>>;
/** A task's result, or why there is none. */
export type Outcome<Value> = { value: Value } | { error: string };

async function attempt(task: Name, input: unknown): Promise<Outcome<unknown>> {
  try {
    return { value: await TASKS[task](input as never) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** What a worker thread does. */
export function serveTasks(): void {
  parentPort?.on('message', async ({ task, input }: { task: Name; input: unknown }) => {
    parentPort?.postMessage(await attempt(task, input));
  });
}

export class Threads {
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private busy = 0;

  constructor(private readonly count = 1) {}

  /** Runs a task as soon as a thread is free. */
  async run<Task extends Name>(task: Task, input: Input<Task>): Promise<Outcome<Result<Task>>> {
    if (this.busy < this.count) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    const outcome = await this.runOnThread(task, input);
    const next = this.waiting.shift();
    if (next) next();
    else this.busy--;
    return outcome as Outcome<Result<Task>>;
  }

  /** As `run`, but a failure throws. */
  async result<Task extends Name>(task: Task, input: Input<Task>): Promise<Result<Task>> {
    const outcome = await this.run(task, input);
    if ('error' in outcome) throw new Error(outcome.error);
    return outcome.value;
  }

  /** Each input's outcome, in order. Work runs only a little ahead of the caller, so results never pile up. */
  async *map<Task extends Name>(task: Task, inputs: Input<Task>[]): AsyncGenerator<[Outcome<Result<Task>>, number]> {
    const ahead: Promise<Outcome<Result<Task>>>[] = [];
    for (let taken = 0; taken < inputs.length; taken++) {
      const end = Math.min(inputs.length, taken + 2 * this.count);
      while (taken + ahead.length < end) ahead.push(this.run(task, inputs[taken + ahead.length]));
      yield [await ahead.splice(0, 1)[0], taken];
    }
  }

  private runOnThread(task: Name, input: unknown): Promise<Outcome<unknown>> {
    // The GeoTIFF library fails to load on a thread that has no `workerData`.
    const worker = this.idle.pop() ?? new Worker(new URL(import.meta.url), { workerData: {} });
    worker.ref();
    return new Promise((resolve) => {
      // A thread that dies, say out of memory, costs only its own task.
      const onError = (error: Error): void => resolve({ error: messageOf(error) });
      const onExit = (): void => resolve({ error: 'its thread stopped' });
      worker.once('error', onError).once('exit', onExit);
      worker.once('message', (outcome: Outcome<unknown>) => {
        worker.off('error', onError).off('exit', onExit).unref();
        this.idle.push(worker);
        resolve(outcome);
      });
      worker.postMessage({ task, input });
    });
  }
}
