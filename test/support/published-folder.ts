import { gzipSync } from 'node:zlib';
import { FORMAT, frameName, VERSION } from '../../src/published/format.js';
import { newestOf } from '../../src/published/index-file.js';
import { encodeFrame } from '../../src/published/write.js';
import { startOf } from '../../src/verify/time.js';
import { retrieveWinds } from '../../src/wind/retrieve.js';

/**
 * The files of a published folder by their paths, `index.json` among them. Each item is a volume, which is retrieved
 * alone with `options`, or `Winds`. The options `credit` and `live` go to every radar.
 */
export async function publishedFiles(items, { credit, live, ...options } = {}) {
  const files = new Map();
  const radars = new Map();
  for (const item of [items].flat()) {
    const winds = item.onSweep ? item : await retrieveWinds([item], options);
    for (const [radar, volume] of winds.volumes.entries()) {
      const encoded = await encodeFrame(winds, radar, { credit, terrain: options.terrain });
      const id = volume.site.name.toLowerCase().replace(/\W+/g, '_');
      const name = frameName(startOf(volume), 'test');
      for (const [file, bytes] of encoded.files) files.set(`${id}/${name}/${file}`, gzipSync(bytes));
      const frames = [...(radars.get(id)?.frames ?? []), name].sort();
      radars.set(id, { id, ...encoded.frame.radar, live, newest: newestOf(frames), frames });
    }
  }
  const index = { format: FORMAT, version: VERSION, radars: [...radars.values()] };
  return files.set('index.json', Buffer.from(JSON.stringify(index)));
}
