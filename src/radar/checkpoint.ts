const SLICE_MS = 25;
let lastPause = 0;

/** Called between the steps of a long job: lets waiting messages in now and then, and throws once `signal` aborts. */
export async function checkpoint(signal?: AbortSignal): Promise<void> {
  if (!signal) return;
  if (performance.now() - lastPause > SLICE_MS) {
    await nextTask();
    lastPause = performance.now();
  }
  signal.throwIfAborted();
}

/** Resolves in a new task. A timer would wait 4 ms, and a second in a background tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
