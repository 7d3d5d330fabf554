import { resolve } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'vite';
import { frameTime, INDEX_FILE } from '../../src/published/format.js';

type Simulator = typeof import('./simulated-network.js');

const FOLDER = 'simulated-network';
/** A built site shows this moment for good. */
const BUILT_AT = Date.UTC(2025, 0, 1, 12);

/** The simulator imports the package's own source, which Node can run only once it is bundled. */
async function loadSimulator(): Promise<Simulator> {
  const entryPoints = [resolve(import.meta.dirname, 'simulated-network.ts')];
  const options = { entryPoints, bundle: true, format: 'esm', platform: 'node' } as const;
  const [{ text }] = (await build({ ...options, external: ['h5wasm', 'geotiff'], write: false })).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(text)}`);
}

/** Serves the simulated network, making each frame when it is first asked for, and writes it into a built site. */
export function simulatedNetwork(): Plugin {
  const frames = new Map<string, Promise<Map<string, Uint8Array>>>();
  let simulator: Promise<Simulator> | undefined;

  async function fileAt(path: string): Promise<string | Uint8Array | undefined> {
    const { frameFiles, indexAt } = await (simulator ??= loadSimulator());
    const index = indexAt(Date.now(), true);
    if (path === INDEX_FILE) return JSON.stringify(index);
    const [id, frame, file] = path.split('/');
    const radar = index.radars.find((each) => each.id === id);
    if (!radar || Number.isNaN(frameTime(frame))) return undefined;
    if (frames.size > 2 * radar.frames.length * index.radars.length) frames.clear();
    const files = frames.get(`${id}/${frame}`) ?? frameFiles(radar, frameTime(frame));
    frames.set(`${id}/${frame}`, files);
    return (await files).get(file);
  }

  return {
    name: FOLDER,
    configureServer(server): void {
      server.middlewares.use(`/${FOLDER}`, (request, response, next) => {
        const path = new URL(request.url ?? '', 'http://localhost').pathname.slice(1);
        fileAt(path).then((body) => (body ? response.end(body) : next()), next);
      });
    },
    async generateBundle(): Promise<void> {
      const emit = (path: string, source: string | Uint8Array): void =>
        void this.emitFile({ type: 'asset', fileName: `${FOLDER}/${path}`, source });
      const { frameFiles, indexAt } = await loadSimulator();
      const index = indexAt(BUILT_AT, false);
      emit(INDEX_FILE, JSON.stringify(index));
      for (const radar of index.radars) {
        for (const frame of radar.frames) {
          for (const [file, bytes] of await frameFiles(radar, frameTime(frame)))
            emit(`${radar.id}/${frame}/${file}`, bytes);
        }
      }
    },
  };
}
