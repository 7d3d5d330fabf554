// Runs tasks on worker threads, which are this same program started again.
import { availableParallelism, totalmem } from 'node:os';
import { parentPort, Worker } from 'node:worker_threads';
import { messageOf } from '../radar/errors.js';
import { TASKS } from './tasks.js';

type Name = keyof typeof TASKS;
type Input<Task extends Name> = Parameters<(typeof TASKS)[Task]>[0];
type Result<Task extends Name> = Awaited<ReturnType<(typeof TASKS)[Task]>>;
/** A task's result, or why there is none. */
export type Outcome<Value> = { value: Value } | { error: string };

/** A large volume with its winds takes about this much. */
const MEMORY_PER_THREAD = 2 ** 30;

export function usualThreads(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / MEMORY_PER_THREAD)));
}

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

  constructor(private readonly count = 1) {}

  /** Each input's outcome, in order. Work runs only a little ahead of the caller, so results never pile up. */
  async *map<Task extends Name>(task: Task, inputs: Input<Task>[]): AsyncGenerator<[Outcome<Result<Task>>, number]> {
    const count = Math.min(this.count, inputs.length);
    const lead = count > 1 ? 2 * count : 1;
    const outcomes = new Map<number, Promise<Outcome<unknown>>>();
    let [started, running, taken] = [0, 0, 0];
    const startMore = (): void => {
      for (; running < count && started < Math.min(inputs.length, taken + lead); running++, started++) {
        const outcome = count > 1 ? this.runOnThread(task, inputs[started]) : attempt(task, inputs[started]);
        outcomes.set(
          started,
          outcome.finally(() => {
            running--;
            startMore();
          }),
        );
      }
    };
    for (; taken < inputs.length; taken++) {
      startMore();
      yield [(await outcomes.get(taken)) as Outcome<Result<Task>>, taken];
      outcomes.delete(taken);
    }
  }

  private runOnThread(task: Name, input: unknown): Promise<Outcome<unknown>> {
    const worker = this.idle.pop() ?? new Worker(new URL(import.meta.url));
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
