import { readFileSync } from 'node:fs';
import { bzip2Records, nativeBzip2 } from './decoding.js';
import { median, race, report } from './measure.js';

export async function benchFirstArrows(open, server, files) {
  for (const { name, path } of files) {
    const file = readFileSync(path);
    server.files.set('/radar', file);
    const page = await open();
    await page.evaluate(async () => {
      window.file = await (await fetch('/radar')).blob();
      window.map = await addMap();
      window.winds = await show(map, new qvap.QvapLayer({ radars: [file] }));
      map.fitBounds(winds.getRadars()[0].bounds, { animate: false });
    });
    const [ours, native] = [[], []];
    for (let round = 0; round < 5; round++) {
      native.push(...(await race(1, nativeBzip2(bzip2Records(file)))));
      ours.push(
        await page.evaluate(async () => {
          await winds.setRadars([]).then(() => settle(map));
          const start = performance.now();
          const loading = winds.setRadars([file]);
          await winds.once('change');
          await settle(map);
          const gl = map.getCanvas().getContext('webgl2');
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
          const taken = performance.now() - start;
          return loading.then(() => taken);
        }),
      );
    }
    report(`${name} to first arrows, against native bzip2 on the whole file`, median(ours), median(native), {
      atMost: 1.5,
    });
  }
}
