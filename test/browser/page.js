// Gives tests a map on the MapLibre major in the query, the built package, and counts of what the package holds.
import * as core from '/dist/core.js';
import * as qvap from '/dist/index.js';

async function loadMapLibre(major) {
  if (major === '6') return import('/node_modules/maplibre-gl/dist/maplibre-gl.mjs');
  const script = Object.assign(document.createElement('script'), {
    src: `/node_modules/maplibre-gl-${major}/dist/maplibre-gl.js`,
  });
  await new Promise((resolve) => Object.assign(document.head.appendChild(script), { onload: resolve }));
  return window.maplibregl;
}

const maplibre = await loadMapLibre(new URLSearchParams(location.search).get('major'));

const held = { workers: new Set(), gpu: new Set() };
const posted = { loads: 0, all: 0 };
window.Worker = class extends Worker {
  constructor(url, options) {
    super(url, options);
    if (options?.name === 'maplibre-qvap') held.workers.add(this);
  }
  postMessage(message, transfer) {
    if (held.workers.has(this)) posted.all++;
    if (held.workers.has(this) && message.path?.[0] === 'load') posted.loads++;
    super.postMessage(message, transfer);
  }
  terminate() {
    held.workers.delete(this);
    super.terminate();
  }
};
for (const kind of ['Texture', 'Buffer', 'Program', 'Shader', 'VertexArray']) {
  const { prototype } = WebGL2RenderingContext;
  const [create, remove] = [prototype[`create${kind}`], prototype[`delete${kind}`]];
  prototype[`create${kind}`] = function (...parts) {
    const object = create.apply(this, parts);
    if (new Error().stack.split('\n')[2].includes('/dist/index.js')) held.gpu.add(object);
    return object;
  };
  prototype[`delete${kind}`] = function (object) {
    held.gpu.delete(object);
    remove.call(this, object);
  };
}

const plainStyle = (color = '#ffffff', id = 'background') => ({
  version: 8,
  transition: { duration: 0 }, // Fades draw dozens of frames that no test looks at.
  sources: {},
  layers: [{ id, type: 'background', paint: { 'background-color': color } }],
});

const maps = [];

/** Makes the page ready for another test. MapLibre's workers stay, as they are slow to start. */
function removeMaps() {
  maplibre.prewarm();
  for (const map of maps.splice(0)) map.remove();
  for (const container of document.querySelectorAll('.map')) container.remove();
}

async function addMap(options = {}) {
  const container = Object.assign(document.body.appendChild(document.createElement('div')), { className: 'map' });
  const map = new maplibre.Map({
    container,
    style: plainStyle(),
    attributionControl: false,
    maxPitch: 85,
    fadeDuration: 0,
    canvasContextAttributes: { preserveDrawingBuffer: true },
    ...options,
  });
  maps.push(map.once('remove', () => maps.includes(map) && maps.splice(maps.indexOf(map), 1)));
  map.on('error', ({ error }) => console.error(error.message));
  await map.once('load');
  return map;
}

function settle(map) {
  map.triggerRepaint();
  return map.once('idle').then(() => undefined);
}

async function show(map, layer, before) {
  const loaded = Promise.race([layer.once('load'), layer.once('error').then(({ error }) => Promise.reject(error))]);
  map.addLayer(layer, before);
  await loaded;
  await settle(map);
  return layer;
}

/** Terrarium tiles of `heightAt(longitude, latitude)`. */
function addTerrain(map, heightAt, exaggeration = 1) {
  maplibre.addProtocol('ground', async ({ url }) => {
    const [z, x, y] = url.replace('ground://', '').split('/').map(Number);
    const image = new ImageData(64, 64);
    for (let pixel = 0; pixel < 64 * 64; pixel++) {
      const place = [x + ((pixel % 64) + 0.5) / 64, y + ((pixel >> 6) + 0.5) / 64].map((part) => part / 2 ** z);
      const { lng, lat } = new maplibre.MercatorCoordinate(...place).toLngLat();
      const code = Math.round(heightAt(lng, lat)) + 32768;
      image.data.set([code >> 8, code & 255, 0, 255], 4 * pixel);
    }
    const canvas = new OffscreenCanvas(64, 64);
    canvas.getContext('2d').putImageData(image, 0, 0);
    return { data: await (await canvas.convertToBlob()).arrayBuffer() };
  });
  const tiles = ['ground://{z}/{x}/{y}'];
  map.addSource('ground', { type: 'raster-dem', tiles, tileSize: 256, maxzoom: 10, encoding: 'terrarium' });
  map.setTerrain({ source: 'ground', exaggeration });
}

/** A simulated radar in a uniform wind, with echo where `hasEcho(azimuth, range)`, as a `Volume` built from arrays. */
function radar({ site, wind = [10, 0], elevations = [0.5], hasEcho = () => true }) {
  const azimuths = Float32Array.from({ length: 360 }, (_, ray) => ray + 0.5);
  const grids = elevations.map((elevation) => ({ elevation, azimuths, gates: 100, firstGate: 500, gateSpacing: 1000 }));
  const flow = () => ({ u: wind[0], v: wind[1] });
  const volume = core.simulateVolume({ flow, radar: { site, sweeps: grids }, noise: 0, gaps: false });
  for (const { velocity } of volume.sweeps) {
    velocity.forEach((_, index) => {
      if (!hasEcho(azimuths[Math.floor(index / 100)], 500 + 1000 * (index % 100))) velocity[index] = NaN;
    });
  }
  return volume;
}

Object.assign(window, {
  maplibre,
  qvap,
  core,
  held,
  posted,
  plainStyle,
  addMap,
  settle,
  show,
  addTerrain,
  radar,
  removeMaps,
});
