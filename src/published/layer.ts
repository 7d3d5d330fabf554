// A layer's data are whole numbers of seven bits a byte. First come the lengths of the runs of cells without and with
// values, and then each field's values in those cells, as differences from what their neighbours predict. In a smooth
// wind nearly all of these are tiny, so gzip packs them well.
import type { StoredLayer } from './format.js';
import { damaged } from './untrusted.js';

/** Keeps values exact in single precision, and every difference within `MOST_NUMBER_BYTES`. */
const LARGEST_VALUE = 2 ** 22;
const MOST_NUMBER_BYTES = 4;
const MISSING = 0;

/** The plane through the cell before, the cell in the ray before and the one before that; or the best that there is. */
function predict(values: Float32Array, cell: number, gates: number, latest: number): number {
  const inner = cell % gates > 0 ? values[cell - 1] : NaN;
  const beside = cell >= gates ? values[cell - gates] : NaN;
  if (Number.isNaN(inner)) return Number.isNaN(beside) ? latest : beside;
  const plane = cell > gates ? inner + beside - values[cell - gates - 1] : NaN;
  return Number.isNaN(plane) ? inner : plane;
}

/** `fields` hold whole numbers or `NaN` for the cells in `filled`, which ascend. Absurdly large ones count as `NaN`. */
export function encodeLayer(
  { rays, gates }: Pick<StoredLayer, 'rays' | 'gates'>,
  filled: Int32Array,
  fields: Float32Array[],
): Uint8Array {
  const bytes = new Uint8Array(MOST_NUMBER_BYTES * ((2 + fields.length) * filled.length + 1));
  let end = 0;
  let covered = 0;
  for (let first = 0, next = 1; first < filled.length; first = next++) {
    while (next < filled.length && filled[next] === filled[next - 1] + 1) next++;
    end = write(bytes, write(bytes, end, filled[first] - covered), next - first);
    covered = filled[next - 1] + 1;
  }
  if (covered < rays * gates) end = write(bytes, end, rays * gates - covered);

  const values = new Float32Array(rays * gates);
  for (const field of fields) {
    values.fill(NaN);
    for (let index = 0, latest = 0; index < filled.length; index++) {
      let code = MISSING;
      if (Math.abs(field[index]) < LARGEST_VALUE) {
        const difference = field[index] - predict(values, filled[index], gates, latest);
        code = difference >= 0 ? 2 * difference + 1 : -2 * difference;
        latest = values[filled[index]] = field[index];
      }
      end = write(bytes, end, code | 0);
    }
  }
  return bytes.slice(0, end);
}

/** Gives the position after the number. */
function write(bytes: Uint8Array, position: number, number: number): number {
  for (; number > 127; number >>= 7) bytes[position++] = 128 | (number & 127);
  bytes[position] = number;
  return position + 1;
}

/** Each field's values by its name, with `NaN` where there is none. */
export function decodeLayer(layer: StoredLayer, bytes: Uint8Array, file: string): Map<string, Float32Array> {
  const cells = layer.rays * layer.gates;
  const garbled = (): Error => damaged(`the data of sweep ${layer.sweep} do not fit its header`, file);
  let position = 0;
  const read = (): number => {
    let number = 0;
    for (let shift = 0; shift < 7 * MOST_NUMBER_BYTES && position < bytes.length; shift += 7) {
      number |= (bytes[position] & 127) << shift;
      if (bytes[position++] < 128) return number;
    }
    throw garbled();
  };

  const isFilled = new Uint8Array(cells);
  for (let cell = 0, state = 0; cell < cells; state ^= 1) {
    isFilled.fill(state, cell, (cell += read()));
    if (cell > cells) throw garbled();
  }
  const fields = new Map<string, Float32Array>();
  for (const { name, scale } of layer.fields) {
    const values = new Float32Array(cells).fill(NaN);
    for (let cell = 0, latest = 0; cell < cells; cell++) {
      const code = isFilled[cell] ? read() : MISSING;
      if (code === MISSING) continue;
      latest = values[cell] = predict(values, cell, layer.gates, latest) + (code & 1 ? code >> 1 : -(code >> 1));
      if (Math.abs(latest) >= LARGEST_VALUE) throw garbled();
    }
    for (let cell = 0; cell < cells; cell++) values[cell] /= scale;
    fields.set(name, values);
  }
  if (position !== bytes.length) throw garbled();
  return fields;
}
