import { proxy, wrap, type Remote } from 'comlink';
import inlineWorker from 'inline:worker';
import { QvapError, messageOf } from '../radar/errors.js';
import { keepErrorCodes } from './messages/error-transfer.js';
import { bundledDecoder } from './on-demand/decoder-source.js';
import type { DecoderSource, PageCallbacks } from './protocol.js';
import type { WorkerService } from './service.js';

/** The page's end of one worker. */
export class WorkerClient {
  private readonly worker: Worker;
  private readonly service: Remote<WorkerService>;
  private readonly pending = new Set<(error: QvapError) => void>();
  /** Why this worker takes no more calls. */
  failure?: QvapError;

  constructor(page: Omit<PageCallbacks, 'decoder'>, workerUrl?: string | URL) {
    keepErrorCodes();
    const fileUrl = workerUrl && new URL(workerUrl, document.baseURI);
    const url = fileUrl ? fileUrl.href : URL.createObjectURL(new Blob([inlineWorker], { type: 'text/javascript' }));
    const advice = fileUrl
      ? `check that ${url} is this package's worker.js, on the page's origin`
      : 'if a Content Security Policy forbids blob: workers, set workerUrl';
    const failed = (cause = ''): QvapError =>
      new QvapError('worker', `the worker failed; ${advice}${cause && ` (${cause})`}`);
    try {
      this.worker = new Worker(url, { name: 'maplibre-qvap' });
    } catch (error) {
      throw failed(messageOf(error));
    } finally {
      if (!fileUrl) URL.revokeObjectURL(url);
    }
    this.worker.addEventListener('error', (event) => this.stop(failed(event.message)));
    this.service = wrap(this.worker);

    const decoder = async (name: string): Promise<DecoderSource> =>
      fileUrl ? { url: new URL(`decoders/${name}.js`, fileUrl).href } : bundledDecoder(name);
    void this.service.connect(proxy({ ...page, decoder }));
  }

  /** Runs a call that rejects, rather than hangs, if the worker stops first. */
  call<Result>(ask: (service: Remote<WorkerService>) => Promise<Result>): Promise<Result> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      void ask(this.service)
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  stop(failure = new QvapError('worker', 'the worker was stopped')): void {
    this.failure ??= failure;
    this.worker.terminate();
    for (const reject of this.pending) reject(failure);
    this.pending.clear();
  }
}
