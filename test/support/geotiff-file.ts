import { deflateSync } from 'node:zlib';

const [ASCII, SHORT, LONG, DOUBLE] = [2, 3, 4, 12];
const ARRAYS = { [ASCII]: Uint8Array, [SHORT]: Uint16Array, [LONG]: Uint32Array, [DOUBLE]: Float64Array };

/**
 * A little-endian GeoTIFF of heights. `bounds` are its outer edges, `[west, south, east, north]`, in the units of
 * `epsg`, and `heightAt(x, y)` is called at each pixel's centre. `epsg: null` gives a plain TIFF.
 */
export function geoTiffFile({ bounds, heightAt, width = 200, height = 200, overviewAt, ...options }) {
  const file = { parts: [Buffer.from('II*\0\0\0\0\0', 'latin1')], length: 8 };
  const overview = overviewAt
    ? addImage(
        file,
        { ...options, bounds, heightAt: overviewAt, width: width / 4, height: height / 4 },
        [[254, LONG, [1]]],
        0,
      )
    : 0;
  const image = { ...options, bounds, heightAt, width, height };
  file.parts[0].writeUInt32LE(addImage(file, image, geoTags(image), overview), 4);
  return new Uint8Array(Buffer.concat(file.parts));
}

/** Flat ground at sea level around a site, but for a wall 3,000 m high from 20 km east of it, 20 km long. */
export function wallEastOf({ longitude, latitude }, options = {}) {
  const kilometre = 1 / 111.2;
  const eastward = kilometre / Math.cos((latitude * Math.PI) / 180);
  const isWall = (x, y) => Math.abs((x - longitude) / eastward - 22) < 2 && Math.abs(y - latitude) < 10 * kilometre;
  return geoTiffFile({
    bounds: [
      longitude - 130 * eastward,
      latitude - 130 * kilometre,
      longitude + 130 * eastward,
      latitude + 130 * kilometre,
    ],
    width: 520,
    height: 520,
    heightAt: (x, y) => (isWall(x, y) ? 3000 : 0),
    ...options,
  });
}

function append(file, bytes) {
  const offset = file.length;
  file.parts.push(Buffer.from(bytes), Buffer.alloc(bytes.length % 2));
  file.length += bytes.length + (bytes.length % 2);
  return offset;
}

function geoTags({ bounds: [west, south, east, north], width, height, epsg = 4326, pixelIsPoint, noData, feet }) {
  if (epsg === null) return [];
  const [across, down] = [(east - west) / width, (north - south) / height];
  const inset = pixelIsPoint ? 0.5 : 0;
  const keys = [
    [1024, epsg === 4326 ? 2 : 1],
    [1025, pixelIsPoint ? 2 : 1],
    [epsg === 4326 ? 2048 : 3072, epsg],
    [4099, feet ? 9002 : 9001],
  ];
  return [
    [33550, DOUBLE, [across, down, 0]],
    [33922, DOUBLE, [0, 0, 0, west + inset * across, north - inset * down, 0]],
    [34735, SHORT, [1, 1, 0, keys.length, ...keys.flatMap(([key, value]) => [key, 0, 1, value])]],
    ...(noData === undefined ? [] : [[42113, ASCII, [...Buffer.from(`${noData}\0`)]]]),
  ];
}

function addImage(file, image, moreTags, next) {
  const { bounds, heightAt, width, height, type = Int16Array, bands = 1, tileSize } = image;
  const [west, south, east, north] = bounds;
  const [across, down] = [tileSize ?? width, tileSize ?? 16];
  const [offsets, lengths] = [[], []];
  for (let top = 0; top < height; top += down) {
    for (let left = 0; left < width; left += across) {
      const values = new type(across * (tileSize ?? Math.min(down, height - top)) * bands).map((_, index) => {
        const pixel = Math.floor(index / bands);
        const [column, row] = [left + (pixel % across) + 0.5, top + Math.floor(pixel / across) + 0.5];
        return heightAt(west + (column * (east - west)) / width, north - (row * (north - south)) / height);
      });
      const packed = deflateSync(values);
      offsets.push(append(file, packed));
      lengths.push(packed.length);
    }
  }
  const format = { Ui: 1, In: 2, Fl: 3 }[type.name.slice(0, 2)];
  // prettier-ignore
  return addDirectory(file, next, [
    [256, LONG, [width]], [257, LONG, [height]], [259, SHORT, [8]], [262, SHORT, [1]], [277, SHORT, [bands]],
    [258, SHORT, Array(bands).fill(8 * type.BYTES_PER_ELEMENT)], [339, SHORT, Array(bands).fill(format)],
    ...(tileSize
      ? [[322, LONG, [across]], [323, LONG, [down]], [324, LONG, offsets], [325, LONG, lengths]]
      : [[273, LONG, offsets], [278, LONG, [down]], [279, LONG, lengths]]),
    ...moreTags,
    ...(image.tags ?? []),
  ]);
}

function addDirectory(file, next, tags) {
  const sorted = [...new Map(tags.map((tag) => [tag[0], tag])).values()].sort((a, b) => a[0] - b[0]);
  const directory = Buffer.alloc(2 + 12 * sorted.length + 4);
  directory.writeUInt16LE(sorted.length);
  sorted.forEach(([tag, type, values], index) => {
    const entry = directory.subarray(2 + 12 * index);
    const bytes = Buffer.from(ARRAYS[type].from(values).buffer);
    entry.writeUInt16LE(tag);
    entry.writeUInt16LE(type, 2);
    entry.writeUInt32LE(values.length, 4);
    if (bytes.length <= 4) bytes.copy(entry, 8);
    else entry.writeUInt32LE(append(file, bytes), 8);
  });
  directory.writeUInt32LE(next, directory.length - 4);
  return append(file, directory);
}
