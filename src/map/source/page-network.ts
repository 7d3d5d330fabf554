// The page's part in the worker's downloads: `transformRequest`, and the protocols from `addProtocol`.
import type { Map as MapLibreMap, RequestParameters, ResourceType } from 'maplibre-gl';
import { QvapError, messageOf } from '../../radar/errors.js';
import { absoluteUrl } from '../../worker/messages/inputs.js';
import type { PageNetwork, PreparedRequest, ResourceKind } from '../../worker/protocol.js';
import type { RequestOptions } from './types.js';

/** The options go before what the map has. */
export function pageNetwork(options: RequestOptions, findMap: () => MapLibreMap | undefined): PageNetwork {
  const loads = new Map<number, AbortController>();
  return {
    async prepare(url, kind) {
      const type = (kind === 'tile' ? 'Tile' : 'Source') as ResourceType;
      try {
        const changed = await (options.transformRequest
          ? options.transformRequest(url, type)
          : findMap()?._requestManager.transformRequest(url, type));
        const { headers, credentials, method, body, cache, referrerPolicy } = changed ?? {};
        const request = { credentials, method, body, cache, referrerPolicy };
        return { ...request, url: absoluteUrl(changed?.url ?? url), headers: Object.fromEntries(new Headers(headers)) };
      } catch (error) {
        throw new QvapError('network', `transformRequest failed (${messageOf(error)})`);
      }
    },

    async loadProtocol(request, kind, ticket) {
      const controller = new AbortController();
      loads.set(ticket, controller);
      const parameters = parametersOf(request, kind);
      const scheme = request.url.split('://')[0];
      const [handler, map] = [options.protocols?.[scheme], findMap()];
      try {
        if (handler) return await usable((await handler(parameters, controller)).data);
        if (map) return await usable(await throughMap(map, parameters, controller.signal));
        throw new Error('a source without a map needs it in `protocols`');
      } catch (error) {
        const status = (error as { status?: number } | undefined)?.status || undefined;
        throw new QvapError('network', `the protocol ${scheme} failed (${messageOf(error)})`, undefined, status);
      } finally {
        loads.delete(ticket);
      }
    },

    cancelProtocol: (ticket) => loads.get(ticket)?.abort(),
  };
}

function parametersOf(request: PreparedRequest, kind: ResourceKind): RequestParameters {
  return { ...request, type: ({ file: 'arrayBuffer', json: 'json', tile: 'image' } as const)[kind] };
}

/** A handler may answer with bytes, text, parsed JSON, a picture or nothing. */
async function usable(data: unknown): Promise<Uint8Array | ImageBitmap> {
  if (data instanceof ImageBitmap) return data;
  if (data instanceof HTMLImageElement) return createImageBitmap(data, { colorSpaceConversion: 'none' });
  const isBytes = data instanceof ArrayBuffer || data instanceof Blob || ArrayBuffer.isView(data);
  const body = isBytes || typeof data === 'string' || !data ? (data as BodyInit | undefined) : JSON.stringify(data);
  return new Uint8Array(await new Response(body).arrayBuffer());
}

interface Reply {
  id?: string;
  data?: { data?: unknown };
  error?: { message?: string; status?: number };
}

/** The replies that we wait for, among the messages that MapLibre posts to each of its workers. */
const awaitedReplies = new WeakMap<Worker, Map<string | undefined, (reply: Reply) => void>>();

/**
 * Loads through a handler from `addProtocol`. A map offers no call for that, and importing MapLibre might give another
 * copy than the map's. So this sends the message by which MapLibre's own workers ask, and takes the reply on its way.
 */
async function throughMap(map: MapLibreMap, parameters: RequestParameters, signal: AbortSignal): Promise<unknown> {
  const worker = (await map.style.dispatcher.getActor()).target as unknown as Worker;
  const awaited = awaitedReplies.get(worker) ?? interceptReplies(worker);
  const id = `qvap-${Math.random()}`;
  const send = (type: string): void => {
    const data = { id, type, origin: location.origin, targetMapId: 'global-dispatcher', data: parameters };
    worker.dispatchEvent(new MessageEvent('message', { data }));
  };
  signal.addEventListener('abort', () => send('<cancel>'));
  const { data, error } = await new Promise<Reply>((resolve) => {
    awaited.set(id, resolve);
    send('GR'); // "Get resource".
  });
  awaited.delete(id);
  if (error) throw Object.assign(new Error(error.message), { status: error.status });
  return data?.data;
}

function interceptReplies(worker: Worker): Map<string | undefined, (reply: Reply) => void> {
  const awaited = new Map<string | undefined, (reply: Reply) => void>();
  const post = worker.postMessage.bind(worker) as (message: Reply, options: unknown) => void;
  worker.postMessage = (message: Reply, options?: unknown) => (awaited.get(message?.id) ?? post)(message, options);
  awaitedReplies.set(worker, awaited);
  return awaited;
}
